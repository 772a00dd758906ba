// Sweeps, reductions, comparisons and syntheses: runs that stand beside the steps' controller.
import type { ObjectiveName } from '../synthesize/objectives.ts';
import type { DesignFile, DesignFileOf } from '../workflow/design-file.ts';

/** What a list of runs says of one; its tables and controllers come with `getRun`. */
export type Study =
  | {
      readonly kind: 'sweep';
      readonly orders: readonly [number, number];
      readonly objective: ObjectiveName;
      /** Its name, where it is a generalized one. */
      readonly plant: string | null;
      readonly minDecayRate?: number;
    }
  | (Pick<DesignFileOf<'synth'>, 'structure' | 'form' | 'stable' | 'allowUnstable' | 'limits'> & {
      readonly kind: 'synth';
      /** It has no meaning beside a `structure`. */
      readonly order: number | 'full';
      readonly objective: ObjectiveName;
      readonly method: DesignFileOf<'synth'>['method'];
      readonly plant: string;
      readonly otherPlants?: readonly string[];
    })
  | (Pick<
      DesignFileOf<'compare'>,
      'kind' | 'order' | 'methods' | 'stable' | 'allowUnstable' | 'timeLimit'
    > & {
      readonly objective: 'hinf';
      readonly plant: string;
    })
  | {
      readonly kind: 'reduce';
      readonly order: number;
      readonly method: DesignFileOf<'reduce'>['method'];
      readonly model: string;
    };

export function studyOf(design: DesignFile): Study | null {
  if (design.kind === 'sweep') {
    const { kind, orders, objective = 'hinf', goals, plants, limits } = design;
    const plant = goals ? null : plants[0].file;
    return { kind, orders, objective, plant, minDecayRate: limits?.minDecayRate };
  }
  if (design.kind === 'synth') {
    const { kind, order = 'full', objective = 'hinf', method, plant } = design;
    const { structure, form, stable, allowUnstable, limits } = design;
    return {
      ...{ kind, order, objective, method, structure, form, stable, allowUnstable, limits },
      plant: plant.file,
      otherPlants: design.otherPlants?.map(({ file }) => file),
    };
  }
  if (design.kind === 'compare') {
    const { kind, order, methods, stable, allowUnstable, timeLimit, plant } = design;
    return {
      kind,
      order,
      methods,
      stable,
      allowUnstable,
      timeLimit,
      objective: 'hinf',
      plant: plant.file,
    };
  }
  if (design.kind !== 'reduce') return null;
  const { kind, order, method, model } = design;
  return { kind, order, method, model: model.file };
}
