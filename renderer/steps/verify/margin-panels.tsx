import type { ReactNode } from 'react';
import type { Requirements } from '../../../src/verify/requirements.ts';
import type { DesignResult } from '../../../src/workflow/results.ts';
import { AxisPicker } from '../../loop/axis-picker.tsx';
import { edit } from '../../state/act.ts';
import { useProject } from '../../state/app-state.ts';
import { Panel } from '../../ui/layout.tsx';
import { NumberField } from '../../ui/number-field.tsx';
import { notNegative } from '../../ui/rules.ts';
import { Badge } from '../../ui/tone.tsx';
import { formatMargin, marginNames, worstMargins } from './margins.ts';

export function Outcome({ passes, isCurrent }: { passes: boolean; isCurrent: boolean }): ReactNode {
  if (!isCurrent) return <Badge tone="neutral">Old</Badge>;
  return <Badge tone={passes ? 'success' : 'danger'}>{passes ? 'Pass' : 'Fail'}</Badge>;
}

interface MarginsPanelProps {
  readonly result: DesignResult;
  readonly axis: number;
  readonly isCurrent: boolean;
}

export function MarginsPanel({ result, axis, isCurrent }: MarginsPanelProps): ReactNode {
  const { requirements } = useProject().workspace;
  const { stable, aliased, basis } = result.margins;
  const rows = [
    {
      name: 'Stability',
      value: stable ? (aliased ? 'Unsure' : 'Stable') : 'Unstable',
      passes: stable && !aliased,
    },
    ...worstMargins(result, requirements)
      .filter((margin) => (margin.axis ?? axis) === axis)
      .map((margin) => ({
        ...margin,
        name: marginNames[margin.figure],
        value: stable ? formatMargin(margin) : '–',
      })),
  ];
  const scope =
    result.cases.length > 1 ? `Worst of ${result.cases.length} cases` : `On the ${basis}`;
  return (
    <Panel title="Margins" aside={<span className="hint">{scope}</span>}>
      <AxisPicker axes={result.goals.length} />
      <table className="table">
        <tbody>
          {rows.map(({ name, value, passes }) => (
            <tr key={name}>
              <th scope="row">{name}</th>
              <td>{value}</td>
              <td>
                <Outcome {...{ passes, isCurrent }} />
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </Panel>
  );
}

const requirementFields: readonly (readonly [keyof Requirements, label: string, unit: string])[] = [
  ['sensitivityPeakDb', 'Peak at most', 'dB'],
  ['phaseMarginDegrees', 'Phase margin at least', '°'],
  ['gainMarginDb', 'Gain margin at least', 'dB'],
];

export function RequirementsPanel(): ReactNode {
  const { requirements } = useProject().workspace;
  return (
    <Panel title="Requirements">
      {requirementFields.map(([name, label, unit]) => (
        <NumberField
          key={name}
          {...{ label, unit }}
          step={0.5}
          value={requirements[name]}
          rule={notNegative}
          onCommit={(value) =>
            edit('Change a requirement', ({ workspace }) => ({
              requirements: { ...workspace.requirements, [name]: value },
            }))
          }
        />
      ))}
      <p className="hint">They judge the design; the hard limits in Goals steer it.</p>
    </Panel>
  );
}
