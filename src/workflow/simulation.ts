// The loop in time, with the controller limited as the exported code limits it.
import { realize } from '../export/realization.ts';
import { runningController } from '../export/reference.ts';
import type { LoopCheck } from '../verify/loop-check.ts';
import type { Loop } from '../verify/loop.ts';
import type { ExperimentKind } from '../verify/time/experiments.ts';
import type { TimeSettings } from '../verify/time/settings.ts';
import { simulateLoop, type Simulation } from '../verify/time/simulate.ts';

export const simulate = (
  loop: Loop,
  settings: TimeSettings = {},
  checks?: readonly LoopCheck[],
  only?: ExperimentKind,
): Simulation =>
  simulateLoop(loop, settings, {
    checks,
    only,
    limitedController(limits) {
      const realization = realize(loop.discrete);
      return () => {
        const running = runningController(realization, limits);
        return (error) => running.step(error);
      };
    },
  });
