// Certificates for the controller of a design or a synthesis.
import { z } from 'zod';
import { InputError } from '../../base/errors.ts';
import { certifySettingsSchema } from '../../certify/settings.ts';
import { objectiveNames } from '../../synthesize/objectives.ts';
import type { CertifyResult } from '../../workflow/certify/certify.ts';
import type { DesignFileOf } from '../../workflow/design-file.ts';
import type { Failure } from '../../workflow/failure.ts';
import { loopOf, smallestRequest } from '../certify-designs.ts';
import { queueRun, workFor } from '../running.ts';
import type { Workbench } from '../workbench.ts';
import { action, query } from './command.ts';
import { requireCurrent } from './orders.ts';
import { DESIGN_KEY, designOf } from './solving.ts';

const ofRun = z.strictObject({ runId: z.int() });
const requestSchema = ofRun.extend({
  settings: certifySettingsSchema.extend({ objective: z.enum(objectiveNames).optional() }),
});

/** It poses the whole problem, so it is the solver's work. Nothing is saved. */
const planned = (
  { project, jobs }: Workbench,
  key: string,
  design: DesignFileOf<'certify'>,
): Promise<CertifyResult | Failure> =>
  new Promise((resolve) => {
    jobs.add({
      ...{ kind: 'certify', key, label: 'Plan the certificate', isHidden: true },
      prepare: () => workFor(project, { ...design, planOnly: true }, true),
      finish: ({ outcome }) => resolve(outcome as CertifyResult | Failure),
    });
  });

export const certifyingCommands = {
  /** The parameters of a run's controller that a region can vary. */
  listTunables: query(ofRun, async (workbench, { runId }) => {
    const loop = loopOf(workbench.project.runs.brief(runId));
    const design = { ...loop, ...smallestRequest(loop) };
    const outcome = await planned(workbench, `tunables ${crypto.randomUUID()}`, design);
    if (!('tunables' in outcome)) throw new InputError(outcome.message);
    return { tunables: outcome.tunables, isStateSpace: 'controller' in loop.around };
  }),

  /** The size and likely time of `certify`, or its refusal. A later call cancels one that waits. */
  planCertificate: query(requestSchema, async (workbench, { runId, settings }) => {
    const design = { ...loopOf(workbench.project.runs.brief(runId)), ...settings };
    const outcome = await planned(workbench, 'certify plan', design);
    return 'tunables' in outcome ? { status: 'planned' as const, message: outcome.plan } : outcome;
  }),

  /** Queues a certificate for a region around a run's controller, and returns the job. */
  certify: action(requestSchema, (workbench, { runId, settings }) => {
    const design = { ...loopOf(workbench.project.runs.brief(runId)), ...settings };
    return queueRun(workbench, {
      kind: 'certify',
      key: 'certify',
      label: 'Certify the controller',
      design: () => ({ design, parents: [runId] }),
    });
  }),

  /**
   * Queues the check of the best PID or chain that a certificate met, which then is the current controller.
   * Returns the job. `takeController` does so for a state-space controller.
   */
  takeCertified: action(ofRun, (workbench, { runId }) => {
    const { project } = workbench;
    const { result } = project.runs.brief(runId);
    if (!('tunables' in result) || result.loop !== 'servo' || !(result.pid ?? result.chain))
      throw new InputError(`Run ${runId} holds no PID or chain for the plant of the steps.`);
    requireCurrent(project, runId);
    const { design } = designOf(project, 'none', { pid: result.pid, chain: result.chain });
    return queueRun(workbench, {
      kind: 'design',
      key: DESIGN_KEY,
      label: `Take the best controller of run ${runId}`,
      design: () => ({ design, parents: [runId] }),
    });
  }),
};
