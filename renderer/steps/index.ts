import type { StepName } from '../../src/service/protocol.ts';
import { certifyStep } from './certify/index.tsx';
import { controllerStep } from './controller/index.tsx';
import { dataStep } from './data/index.tsx';
import { exportStep } from './export/index.tsx';
import { goalsStep } from './goals/index.tsx';
import { historyStep } from './history/index.tsx';
import { modelStep } from './model/index.tsx';
import { ordersStep } from './orders/index.tsx';
import { programsStep } from './programs/index.tsx';
import type { Step } from './step.ts';
import { synthesisStep } from './synthesis/index.tsx';
import { uncertaintyStep } from './uncertainty/index.tsx';
import { verifyStep } from './verify/index.tsx';

/** Their order is that of `stepNames`, which the native menu follows too. */
export const steps: Record<StepName, Step> = {
  data: dataStep,
  model: modelStep,
  goals: goalsStep,
  controller: controllerStep,
  verify: verifyStep,
  certify: certifyStep,
  export: exportStep,
  history: historyStep,
  orders: ordersStep,
  synthesis: synthesisStep,
  uncertainty: uncertaintyStep,
  programs: programsStep,
};
