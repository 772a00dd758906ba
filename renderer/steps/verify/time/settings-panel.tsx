import type { ReactNode } from 'react';
import type { ExperimentKind } from '../../../../src/verify/time/experiments.ts';
import { usualMove } from '../../../../src/verify/time/experiments.ts';
import type { Move, TimeSettings } from '../../../../src/verify/time/settings.ts';
import type { TimeRun } from '../../../../src/verify/time/simulate.ts';
import { edit } from '../../../state/act.ts';
import { formatNumber, rounded } from '../../../ui/format.ts';
import { Panel } from '../../../ui/layout.tsx';
import { NumberField, type NumberFieldProps } from '../../../ui/number-field.tsx';
import { positive, type Rule } from '../../../ui/rules.ts';

const SUGGESTED_DIGITS = 3;
const moveLimits = [
  ['velocity', 'Velocity', '/s'],
  ['acceleration', 'Acceleration', '/s²'],
  ['jerk', 'Jerk', '/s³'],
] as const;

const notZero: Rule = (value) => (value === 0 ? 'Enter a number other than 0.' : undefined);

const change = (changes: (now: TimeSettings) => TimeSettings): Promise<boolean> =>
  edit('Change the simulation', ({ workspace }) => ({
    time: { ...workspace.time, ...changes(workspace.time) },
  }));

interface SettingsProps {
  readonly kind: ExperimentKind;
  readonly settings: TimeSettings;
  /** What the simulation chose where nothing is set. */
  readonly run: TimeRun | undefined;
  readonly axis: number;
  readonly commands: number;
}

/** The first distance that is typed takes the shape of the move in view. */
function scaledMove(shown: Move, distance: number): Move {
  const scaled = (limit: number): number =>
    rounded(limit * Math.abs(distance / shown.distance), SUGGESTED_DIGITS);
  const { velocity, acceleration, jerk } = shown;
  return {
    distance,
    velocity: scaled(velocity),
    acceleration: scaled(acceleration),
    jerk: scaled(jerk),
  };
}

export function TimeSettingsPanel({
  kind,
  settings,
  run,
  axis,
  commands,
}: SettingsProps): ReactNode {
  const isSized = settings[kind] !== undefined;
  const shownMove = run?.move ?? usualMove(1);
  const own = (
    name: 'step' | 'disturbance' | 'mass' | 'band' | 'duration',
  ): Pick<NumberFieldProps, 'value' | 'onCommit' | 'onClear'> => ({
    value: settings[name],
    onCommit: (value: number) => change(() => ({ [name]: value })),
    onClear: () => change(() => ({ [name]: undefined })),
  });
  const suggestion = (value: number | undefined): string =>
    value === undefined ? 'None' : formatNumber(value, SUGGESTED_DIGITS);
  const limitOf = (
    { commandLimits }: TimeSettings,
    command: number,
  ): [number, number] | undefined =>
    commandLimits?.length === commands ? commandLimits[command] : commandLimits?.[0];

  return (
    <Panel title="Settings" aside={<span className="hint">In the plant's units</span>}>
      {kind === 'move' ? (
        <>
          <NumberField
            label="Distance"
            value={settings.move?.distance}
            placeholder="1"
            rule={notZero}
            onCommit={(distance) =>
              change(({ move }) => ({
                move: move ? { ...move, distance } : scaledMove(shownMove, distance),
              }))
            }
            onClear={() => change(() => ({ move: undefined }))}
          />
          {moveLimits.map(([name, label, unit]) => (
            <NumberField
              key={name}
              {...{ label, unit }}
              value={settings.move?.[name]}
              placeholder={suggestion(shownMove[name])}
              disabled={!isSized}
              rule={positive}
              onCommit={(value) =>
                change(({ move }) => ({ move: move && { ...move, [name]: value } }))
              }
            />
          ))}
          <NumberField
            label="Feedforward mass"
            placeholder={suggestion(run?.move?.mass?.at(axis))}
            hint="0 turns it off."
            {...own('mass')}
          />
        </>
      ) : (
        <NumberField key={kind} label="Size" placeholder="1" rule={notZero} {...own(kind)} />
      )}
      {Array.from({ length: commands }, (_, command) => (
        <NumberField
          key={command}
          label={commands > 1 ? `Limit of command ${command + 1}` : 'Command limit'}

          value={limitOf(settings, command)?.[1]}
          placeholder="None"
          disabled={!isSized}
          rule={positive}
          onCommit={(size) =>
            change((now) => ({
              commandLimits: Array.from(
                { length: commands },
                (_, k) => (k === command ? undefined : limitOf(now, k)) ?? [-size, size],
              ),
            }))
          }
          onClear={() => change(() => ({ commandLimits: undefined }))}
        />
      ))}
      <NumberField
        label="Settling band"

        placeholder={suggestion(run?.band)}
        disabled={!isSized}
        rule={positive}
        {...own('band')}
      />
      <NumberField
        label={kind === 'move' ? 'Time after it' : 'Duration'}
        unit="s"
        placeholder="Until settled"
        rule={positive}
        {...own('duration')}
      />
      {!isSized && (
        <p className="hint">
          Enter a {kind === 'move' ? 'distance' : 'size'} to set the limits and the band.
        </p>
      )}
    </Panel>
  );
}
