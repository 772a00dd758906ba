// Certificates for the controller of a design or a synthesis.
import { z } from 'zod';
import { InputError } from '../../base/errors.ts';
import { certifySettingsSchema } from '../../certify/settings.ts';
import { subjectRunOf } from '../../project/certificates.ts';
import { Project } from '../../project/project.ts';
import { objectiveNames } from '../../synthesize/objectives.ts';
import type { CertifyResult } from '../../workflow/certify/certify.ts';
import type { DesignFileOf } from '../../workflow/design-file.ts';
import type { Failure } from '../../workflow/failure.ts';
import { loopOf, smallestRequest } from '../certify-designs.ts';
import { queueRun, workFor } from '../running.ts';
import type { Workbench } from '../workbench.ts';
import { action, ofRun, query } from './command.ts';
import { requireCurrent } from './orders.ts';
import { DESIGN_KEY, designOf } from './solving.ts';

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

/** The synthesis that a certificate is about, with the best chain in the place of its own. */
function checkOfChain(
  project: Project,
  runId: number,
  { chain, objective }: CertifyResult,
): DesignFileOf<'synth'> {
  const design = subjectRunOf(project.runs.all(), project.runs.brief(runId))?.design;
  if (design?.kind !== 'synth' || !chain)
    throw new InputError(`Run ${runId} holds no chain for a synthesis of this project.`);
  return { ...design, objective, structure: chain, start: { chain }, search: 'none' };
}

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
   * Queues the check of the best PID or chain that a certificate met, which then is the current controller
   * or, for a generalized plant, a synthesis. Returns the job. `takeController` does so for a state-space controller.
   */
  takeCertified: action(ofRun, (workbench, { runId }) => {
    const { project } = workbench;
    const { result } = project.runs.brief(runId);
    const label = `Take the best controller of run ${runId}`;
    if ('tunables' in result && result.loop === 'plant') {
      const design = checkOfChain(project, runId, result);
      return queueRun(workbench, {
        ...{ kind: 'synth', key: 'synth', isGeneralized: true, label },
        design: () => ({ design, parents: [runId] }),
      });
    }
    if (!('tunables' in result) || !(result.pid ?? result.chain))
      throw new InputError(`Run ${runId} holds no PID or chain for the plant of the steps.`);
    requireCurrent(project, runId);
    const { design } = designOf(project, 'none', { pid: result.pid, chain: result.chain });
    return queueRun(workbench, {
      kind: 'design',
      key: DESIGN_KEY,
      label,
      design: () => ({ design, parents: [runId] }),
    });
  }),
};
