import type { ReactNode } from 'react';
import { counted } from '../../../src/base/phrases.ts';
import type { VariablePreview } from '../../../src/formats/read-data-file.ts';
import { Button } from '../../ui/button.tsx';
import { formatCount } from '../../ui/format.ts';
import { Card } from '../../ui/layout.tsx';
import { Badge } from '../../ui/tone.tsx';
import './data.css';

const MOST_LISTED = 300;

const kinds = { array: 'Real', response: 'Response', model: 'Model', text: 'Text', other: '' };

function describe({ kind, isComplex, description }: VariablePreview): string {
  const what = kind === 'array' && isComplex ? 'Complex' : kinds[kind];
  return [what, description].filter(Boolean).join(' · ');
}

interface VariablesCardProps {
  readonly variables: readonly VariablePreview[];
  /** It takes the room that is left, where there is no plot yet. */
  readonly isLarge?: boolean;
  /** What a variable is in use as, if it is. */
  readonly roleOf: (name: string) => string | undefined;
  readonly choices?: readonly string[];
  readonly onChoose?: (name: string) => unknown;
}

export function VariablesCard({
  variables,
  isLarge,
  roleOf,
  choices = [],
  onChoose,
}: VariablesCardProps): ReactNode {
  const isChoice = ({ name }: VariablePreview): number => Number(choices.includes(name));
  const listed = variables.toSorted((a, b) => isChoice(b) - isChoice(a)).slice(0, MOST_LISTED);
  return (
    <Card kind="flush">
      <div className="card-header">
        <h2>In the file</h2>
        <span className="hint">
          {listed.length < variables.length && `First ${listed.length} of `}
          {counted(variables.length, 'variable')}
        </span>
      </div>
      <div
        className={`table-scroll cell-preview variables${isLarge ? ' variables-large' : ''}`}
        role="group"
        aria-label="Variables"
        tabIndex={0}
      >
        <table className="table">
          <thead>
            <tr>
              {['Variable', 'Use', 'Size', 'Kind', 'First values'].map((heading) => (
                <th key={heading} scope="col" className="cell-text">
                  {heading}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {listed.map((variable, place) => {
              const { name, shape, values, problem } = variable;
              const [role, first] = [roleOf(name), problem ?? values.join(', ')];
              return (
                <tr key={place}>
                  <th scope="row" title={name}>
                    {name}
                  </th>
                  <td className="cell-text">
                    {role && <Badge tone="info">{role}</Badge>}
                    {!role && choices.includes(name) && (
                      <Button aria-label={`Take ${name}`} onClick={() => onChoose?.(name)}>
                        Take
                      </Button>
                    )}
                  </td>
                  <td className="cell-text">{shape?.map(formatCount).join(' × ')}</td>
                  <td className="cell-text" title={describe(variable)}>
                    {describe(variable)}
                  </td>
                  <td className="cell-text hint" title={first}>
                    {first}
                  </td>
                </tr>
              );
            })}
          </tbody>
        </table>
      </div>
    </Card>
  );
}
