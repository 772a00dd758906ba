import { createContext, useContext, type ReactNode } from 'react';
import type { StepName } from '../../src/service/protocol.ts';
import { reveal } from '../state/navigation.ts';
import { Panel } from './layout.tsx';
import { ToneIcon } from './tone.tsx';

/** The control for each command-line flag that a message may name. Its id is the flag's name. */
export type FlagControls = readonly (readonly [flag: string, step: StepName, invitation: string])[];

const usualControls: FlagControls = [
  ['columns', 'data', 'Choose the columns'],
  ['form', 'data', 'Choose what the values are'],
  ['frequency-unit', 'data', 'Set the frequency unit'],
  ['magnitude-unit', 'data', 'Set the magnitude unit'],
  ['phase-unit', 'data', 'Set the phase unit'],
  ['decimal-mark', 'data', 'Set the decimal mark'],
  ['variable', 'data', 'Choose the variable'],
  ['frequency-variable', 'data', 'Choose the frequencies'],
  ['entry', 'data', 'Choose the entry'],
  ['band', 'model', 'Set the band'],
  ['unstable', 'model', 'Allow unstable poles'],
  ['extra-delay', 'export', 'Set the extra delay'],
];

/** For a screen on which flags mean other controls. */
export const ControlsOfFlags = createContext(usualControls);

/** A message from the core, followed by a way to the control for each flag that it names. */
export function Message({ text }: { text: string }): ReactNode {
  const controls = useContext(ControlsOfFlags);
  return (
    <span>
      {text}
      {controls
        .filter(([flag]) => new RegExp(`--${flag}(?![\\w-])`).test(text))
        .map(([flag, step, invitation]) => (
          <span key={flag}>
            {' '}
            <button type="button" className="link" onClick={() => reveal(step, flag)}>
              {invitation}
            </button>
          </span>
        ))}
    </span>
  );
}

interface RemarksProps {
  readonly warnings?: readonly string[];
  readonly remarks?: readonly string[];
}

/** As a card, it stands above the plots, where the panels leave no room for it. */
export function Remarks({
  warnings = [],
  remarks = [],
  isCard,
}: RemarksProps & { isCard?: boolean }): ReactNode {
  const all = [...warnings, ...remarks];
  if (all.length === 0) return null;
  return (
    <ul className={isCard ? 'remarks card remarks-card' : 'remarks'}>
      {all.map((text, place) => (
        <li key={place}>
          <ToneIcon tone={place < warnings.length ? 'warning' : 'info'} size={13} />
          <Message text={text} />
        </li>
      ))}
    </ul>
  );
}

export function RemarksPanel({ warnings = [], remarks = [] }: RemarksProps): ReactNode {
  if (warnings.length + remarks.length === 0) return null;
  return (
    <Panel title={warnings.length > 0 ? 'Warnings and remarks' : 'Remarks'}>
      <Remarks {...{ warnings, remarks }} />
    </Panel>
  );
}
