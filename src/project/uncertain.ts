// Studies of uncertain plants: what the workspace keeps of them, and what a list of runs says of one.
import { z } from 'zod';
import { figure } from '../base/phrases.ts';
import { robustSettingsSchema } from '../uncertain/analysis/settings.ts';
import type { DesignFile, DesignFileOf } from '../workflow/design-file.ts';
import { sourcesOf } from '../workflow/design-sources.ts';
import type { StoredRun } from './runs.ts';

const uncertainKinds = ['robust', 'robust-sdp', 'robust-lq', 'purified'] as const;
export type UncertainKind = (typeof uncertainKinds)[number];
export type UncertainDesign = DesignFileOf<UncertainKind>;

export const isUncertain = (design: DesignFile): design is UncertainDesign =>
  uncertainKinds.some((kind) => kind === design.kind);

/** What is asked of the designed loop. */
export const loopQuestionSchema = robustSettingsSchema.pick({
  vary: true,
  shape: true,
  question: true,
  transfer: true,
  timeLimit: true,
});
export type LoopQuestion = z.output<typeof loopQuestionSchema>;

/** Each field's text by its place in the design file, so that what is half typed or wrong is kept too. */
export const studyFormsSchema = z.partialRecord(
  z.enum(uncertainKinds),
  z.record(z.string(), z.string()),
);

export interface Uncertain {
  /** A law's `verify` and `export` runs belong to `purified`. */
  readonly study: UncertainKind | 'loop';
  /** The design whose loop is varied, or the law that is verified or exported. */
  readonly subjectRun: number | null;
  readonly question?: LoopQuestion['question'];
  readonly transfer?: LoopQuestion['transfer'];
  /** In a few words. */
  readonly settings: string;
}

function settingsOf(design: UncertainDesign): string {
  if (design.kind === 'purified') {
    const { law } = design;
    return law.kind === 'finite-horizon' ? `Horizon ${law.steps}` : `Order ${law.order}`;
  }
  const { mass, gain, modes = [] } = (design.kind === 'robust' ? design.vary : undefined) ?? {};
  const varied = [
    ...(design.parameters ?? []).map(({ name }) => name),
    ...(mass ? [`mass ± ${mass} %`] : []),
    ...(gain ? [`gain ± ${gain} %`] : []),
    ...modes.map(({ hz, percent }) => `${figure(hz)} Hz ± ${percent} %`),
  ].join(', ');
  const degree = design.kind === 'robust-lq' ? design.gainDegree : undefined;
  return `${varied}${design.shape === 'ball' ? ' in a ball' : ''}${degree ? ` · gain of degree ${degree}` : ''}`;
}

export function uncertainOf(
  { design }: StoredRun,
  subject: StoredRun | undefined,
): Uncertain | undefined {
  const subjectRun = subject?.id ?? null;
  if (subject?.design.kind === 'purified')
    return { study: 'purified', subjectRun, settings: `The law of run ${subject.id}` };
  // A design file's own loop is neither the designed one nor a typed study.
  if (!isUncertain(design) || (!subject && sourcesOf(design).length > 0)) return undefined;
  const settings = settingsOf(design) + (subject ? ` · loop of run ${subject.id}` : '');
  if (design.kind !== 'robust') return { study: design.kind, subjectRun, settings };
  const { question = 'stability', transfer, vary } = design;
  return { study: vary ? 'loop' : 'robust', subjectRun, question, transfer, settings };
}
