import { useState, type ReactNode } from 'react';
import type { CommandOutput } from '../../src/service/commands/index.ts';
import { Dialog, type Answer } from '../dialogs/dialog.tsx';
import { pickFiles } from '../state/sending.ts';
import { Button } from '../ui/button.tsx';
import { ToneIcon } from '../ui/tone.tsx';
import { matchFiles } from './match.ts';

/** By its name in the design file. */
export type Chosen = ReadonlyMap<string, File>;

interface Props {
  readonly name: string;
  readonly about: CommandOutput<'describeDesignFile'>;
  /** Those that were chosen together with it. */
  readonly beside: readonly File[];
  readonly answer: Answer<Chosen>;
}

export function DesignFileDialog({ name, about, beside, answer }: Props): ReactNode {
  const { kind, description, files: names } = about;
  const [chosen, setChosen] = useState<Chosen>(new Map(matchFiles(names, beside)));
  const pick = (named: string): void =>
    pickFiles(true, (files) =>
      setChosen(
        (now) =>
          new Map([
            ...now,
            ...(files.length === 1 ? [[named, files[0]] as const] : matchFiles(names, files)),
          ]),
      ),
    );
  return (
    <Dialog
      title={`Run ${name}`}
      onDismiss={() => answer(null)}
      submit={{ label: 'Run', disabled: chosen.size < names.length, run: () => answer(chosen) }}
    >
      <p>
        A design file of kind “{kind}”. {description}
      </p>
      {names.length > 0 && (
        <>
          <p className="hint">
            It names these files, which the project will keep. Several can be chosen at once.
          </p>
          <ul className="named-files" aria-label="Files that it names">
            {names.map((named) => (
              <li key={named} className="row">
                <ToneIcon tone={chosen.has(named) ? 'success' : 'warning'} />
                <span className="row-text">
                  <span className="truncated" title={named}>
                    {named}
                  </span>{' '}
                  <span className="hint truncated">
                    {chosen.get(named)?.name ?? 'Not chosen yet'}
                  </span>
                </span>
                <Button aria-label={`Choose ${named}`} onClick={() => pick(named)}>
                  Choose…
                </Button>
              </li>
            ))}
          </ul>
        </>
      )}
    </Dialog>
  );
}
