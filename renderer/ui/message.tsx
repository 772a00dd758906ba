import { createContext, useContext, type ReactNode } from 'react';
import { reveal } from '../state/navigation.ts';
import { usualControls, type FlagControls } from './flag-controls.ts';
import { unfold } from './folding-panel.tsx';
import { Panel } from './layout.tsx';
import { ToneIcon } from './tone.tsx';

/** For a screen on which flags mean other controls. */
export const ControlsOfFlags = createContext(usualControls);

/** For a screen whose form stands for a design file: messages quote its keys. */
export const LabelsOfKeys = createContext<ReadonlyMap<string, string>>(new Map());

/** A message from the core, followed by a way to the control for each flag that it names. */
export function Message({ text, controls }: { text: string; controls?: FlagControls }): ReactNode {
  const ofScreen = useContext(ControlsOfFlags);
  const labels = useContext(LabelsOfKeys);
  return (
    <span>
      {text.replace(/"(\w+)"/g, (_, key: string) => `"${labels.get(key) ?? key}"`)}
      {(controls ?? ofScreen)
        .filter(([flag]) => new RegExp(`--${flag}(?![\\w-])`).test(text))
        .map(([flag, step, invitation, { id = flag, panel } = {}]) => (
          <span key={flag}>
            {' '}
            <button
              type="button"
              className="link"
              onClick={() => {
                if (panel) unfold(panel);
                reveal(step, id);
              }}
            >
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
