import type { Structure } from './structure.ts';

/** The call that made a structure, as plain data, so that another thread can make the same one. */
export interface Recipe {
  readonly maker: string;
  readonly inputs: readonly unknown[];
}

// Not a field of the structure: a copy with other bounds or methods would inherit that.
const recipes = new WeakMap<Structure, Recipe>();

/** `maker` names a line in the table of synthesize/tuner/jobs.ts. */
export function recordRecipe(structure: Structure, maker: string, ...inputs: unknown[]): void {
  recipes.set(structure, { maker, inputs });
}

export const recipeOf = (structure: Structure): Recipe | undefined => recipes.get(structure);
