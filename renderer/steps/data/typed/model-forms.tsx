import { Plus, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button, IconButton } from '../../../ui/button.tsx';
import { Field, hintId } from '../../../ui/field.tsx';
import { emptyMode, matrixNames, type Draft, type ModeRow } from './draft.ts';
import { changeDraft } from './editor-state.ts';
import './typed.css';

interface CodeFieldProps {
  readonly id: string;
  readonly label: string;
  readonly hint?: string;
  readonly placeholder: string;
  readonly rows: number;
  readonly value: string;
  readonly onChange: (text: string) => void;
}

function CodeField({ label, hint, onChange, ...control }: CodeFieldProps): ReactNode {
  return (
    <Field {...{ label, hint }} id={control.id} isStacked>
      <textarea
        {...control}
        className="input code-input"
        spellCheck={false}
        aria-describedby={hintId(control.id)}
        onChange={(event) => onChange(event.target.value)}
      />
    </Field>
  );
}

function ExpressionForm({ draft: { tf, Ts } }: { draft: Draft }): ReactNode {
  return (
    <CodeField
      id="expression"
      label={`Expression in ${Ts ? 'z' : 's'}`}
      hint="Use + − * / ^, brackets, pi and sqrt. A factor exp(-T*s) is a delay of T seconds."
      placeholder={
        Ts ? '0.1*(z + 1) / (z^2 - 1.8*z + 0.9)' : '(s^2 + 10*s + 6e4) / (2*s^2*(s^2 + 12*s + 1e5))'
      }
      rows={3}
      value={tf}
      onChange={(text) => changeDraft({ tf: text })}
    />
  );
}

const matrixExamples = { A: '[0 1; -(2*pi*50)^2 -12]', B: '[0; 1]', C: '[1 0]', D: '0' };

function MatricesForm({ draft: { matrices, Ts } }: { draft: Draft }): ReactNode {
  return (
    <>
      <div className="matrix-fields">
        {matrixNames.map((name) => (
          <CodeField
            key={name}
            id={`matrix-${name}`}
            label={name}
            placeholder={matrixExamples[name]}
            rows={name === 'A' || name === 'B' ? 4 : 1}
            value={matrices[name]}
            onChange={(text) => changeDraft({ matrices: { ...matrices, [name]: text } })}
          />
        ))}
      </div>
      <p className="hint">
        {Ts ? 'x⁺' : 'dx/dt'} = Ax + Bu and y = Cx + Du. Write a matrix as in MATLAB, or paste its
        rows.
      </p>
    </>
  );
}

const modeColumns: readonly (readonly [keyof ModeRow, heading: string, examples: string[]])[] = [
  ['hz', 'Frequency (Hz)', ['0', '53']],
  ['damping', 'Damping (%)', ['', '2']],
  ['gain', 'Gain κ', ['1', '-1']],
  ['inputs', 'Inputs', ['1 0']],
  ['outputs', 'Outputs', ['1 0.1']],
];

function ModesForm({ draft: { modes, hasShapes } }: { draft: Draft }): ReactNode {
  const columns = modeColumns.filter(
    ([key]) => hasShapes || (key !== 'inputs' && key !== 'outputs'),
  );
  return (
    <>
      <div className="table-scroll mode-rows">
        <table className="table" aria-label="Modes of the model">
          <thead>
            <tr>
              <th scope="col" className="cell-text">
                Mode
              </th>
              {columns.map(([key, heading]) => (
                <th key={key} scope="col">
                  {heading}
                </th>
              ))}
              <th scope="col">
                <span className="spoken">Remove</span>
              </th>
            </tr>
          </thead>
          <tbody>
            {modes.map((row, place) => (
              <tr key={place}>
                <th scope="row">{place + 1}</th>
                {columns.map(([key, heading, examples]) => (
                  <td key={key}>
                    <input
                      className="input"
                      type="text"
                      autoComplete="off"
                      aria-label={`${heading} of mode ${place + 1}`}
                      placeholder={Object.values(row).join('') ? undefined : examples.at(place)}
                      value={row[key]}
                      onChange={(event) =>
                        changeDraft({
                          modes: modes.with(place, { ...row, [key]: event.target.value }),
                        })
                      }
                    />
                  </td>
                ))}
                <td>
                  <IconButton
                    icon={X}
                    label={`Remove mode ${place + 1}`}
                    disabled={modes.length === 1}
                    onClick={() => changeDraft({ modes: modes.toSpliced(place, 1) })}
                  />
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <div className="row mode-tools">
        <p className="hint">Each mode adds κ / (s² + 2ζωs + ω²). One at 0 Hz is a rigid body.</p>
        <div>
          <Button
            variant="quiet"
            icon={Plus}
            onClick={() => changeDraft({ modes: [...modes, emptyMode] })}
          >
            Add a mode
          </Button>
        </div>
      </div>
    </>
  );
}

export const modelForms = { tf: ExpressionForm, 'state-space': MatricesForm, modes: ModesForm };
