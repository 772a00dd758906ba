import { useMemo, type ReactNode } from 'react';
import { create } from 'zustand';
import { InputError, NumericalError } from '../../../../src/base/errors.ts';
import { largest } from '../../../../src/base/numbers.ts';
import type { ExperimentKind } from '../../../../src/verify/time/experiments.ts';
import type { TimeSettings } from '../../../../src/verify/time/settings.ts';
import type { Simulation, TimeRun } from '../../../../src/verify/time/simulate.ts';
import { simulate } from '../../../../src/workflow/simulation.ts';
import { AxisPicker } from '../../../loop/axis-picker.tsx';
import { ControllerNotice } from '../../../loop/controller-notice.tsx';
import { useIsCurrent } from '../../../loop/standing.ts';
import { useIsTuning, useProject } from '../../../state/app-state.ts';
import { leaveField, useAxisInView } from '../../../state/navigation.ts';
import type { Design } from '../../../state/resources.ts';
import { Callout } from '../../../ui/callout.tsx';
import { Segmented } from '../../../ui/choice.tsx';
import { Figures, type Figure } from '../../../ui/figures.tsx';
import { formatNumber } from '../../../ui/format.ts';
import { CardGrid, Panel, Screen } from '../../../ui/layout.tsx';
import { Message, RemarksPanel } from '../../../ui/message.tsx';
import { sampledLoop } from '../findings.ts';
import { TimeSettingsPanel } from './settings-panel.tsx';
import { TimePlots } from './time-plots.tsx';

const kinds = [
  ['step', 'Step'],
  ['disturbance', 'Force step'],
  ['move', 'Move'],
] as const;
const useChosenKind = create<{ kind: ExperimentKind }>(() => ({ kind: 'step' }));

function showKind(kind: ExperimentKind): void {
  leaveField();
  useChosenKind.setState({ kind });
}

/** The simulation, or why there is none. */
function simulated(design: Design, time: TimeSettings, kind: ExperimentKind): Simulation | string {
  try {
    return simulate(
      sampledLoop(design),
      time,
      design.result.cases.map(({ margins }) => margins),
      kind,
    );
  } catch (error) {
    if (error instanceof InputError || error instanceof NumericalError) return error.message;
    throw error;
  }
}

const formatTime = (seconds: number): string =>
  seconds < 1 ? `${formatNumber(1e3 * seconds, 3)} ms` : `${formatNumber(seconds, 3)} s`;

function figuresOf(runs: readonly TimeRun[]): Figure[] {
  const worst = (of: (run: TimeRun) => number): number => largest(runs.map(of));
  const [{ move, band, isLimited, overshootPercent }] = runs;
  const settling = worst(({ settlingTime }) => settlingTime ?? Infinity);
  const note = runs.length > 1 ? `Worst of ${runs.length} cases` : undefined;
  return [
    {
      label: 'Settling time',
      value: Number.isFinite(settling) ? formatTime(settling) : 'Not settled',
      note: move ? `After ${formatTime(move.duration)}` : `To ±${formatNumber(band, 3)}`,
    },
    {
      label: 'Overshoot',
      value:
        overshootPercent === null
          ? '–'
          : `${formatNumber(
              worst((run) => run.overshootPercent ?? 0),
              3,
            )} %`,
      note,
    },
    {
      label: 'Peak error',
      value: formatNumber(
        worst((run) => run.peakError),
        3,
      ),
      note,
    },
    {
      label: 'Peak command',
      value: formatNumber(
        worst((run) => largest(run.peakCommands)),
        3,
      ),
      note,
    },
    {
      label: 'At the limit',
      value: isLimited ? formatTime(worst((run) => run.saturatedTime)) : 'No limit',
      note,
    },
  ];
}

export function TimeView({ design }: { design: Design }): ReactNode {
  const project = useProject();
  const settings = project.workspace.time;
  const { kind } = useChosenKind();
  const { rows: commands, columns: outputs } = design.discrete.D;
  const axes = kind === 'disturbance' ? commands : outputs;
  const axis = useAxisInView(axes);
  const busy = useIsTuning();
  const isDimmed = !useIsCurrent(design);
  const outcome = useMemo(
    () => simulated(design, { ...settings, axis: axis + 1 }, kind),
    [design, settings, axis, kind],
  );
  const simulation = typeof outcome === 'string' ? undefined : outcome;

  return (
    <Screen
      panels={
        <>
          <Panel title="Simulation">
            <Segmented label="Simulation" value={kind} options={kinds} onChange={showKind} />
            <AxisPicker axes={axes} />
          </Panel>
          <TimeSettingsPanel {...{ kind, settings, axis, commands }} run={simulation?.runs.at(0)} />
          <RemarksPanel warnings={simulation?.warnings} remarks={simulation?.remarks} />
        </>
      }
    >
      <ControllerNotice />
      {simulation?.runs.length ? (
        <>
          <Figures figures={figuresOf(simulation.runs)} isDimmed={isDimmed} />
          <CardGrid isDimmed={isDimmed}>
            <TimePlots
              key={`${kind} ${axis}`}
              runs={simulation.runs}
              Ts={simulation.Ts}
              busy={busy}
            />
          </CardGrid>
        </>
      ) : (
        <Callout tone="warning" title="Nothing is simulated.">
          <Message
            text={
              typeof outcome === 'string'
                ? outcome
                : 'It takes a fitted model on which the loop is stable.'
            }
          />
        </Callout>
      )}
    </Screen>
  );
}
