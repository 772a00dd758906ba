// The changes of shape that the search tries. They need only be near a good model: fitting follows.
import { highest, lowest } from '../lines.ts';
import type { Problem } from '../problem.ts';
import {
  orderOf,
  realPole,
  slowestFirst,
  totalOrder,
  withRealPolesApart,
  type Section,
} from '../sections.ts';
import { leastRollOff, type Shape } from './shape.ts';

/** An integrator that is set free starts at this share of the lowest line. */
const FREED_INTEGRATOR = 0.1;
/** Poles up to this multiple of the lowest line may be integrators in disguise. */
const NEAR_BOTTOM = 2;
/** Sections with more damping than this may stand in for delay, or for a real pole. */
const BROAD = 0.2;

function withSections(shape: Shape, sections: readonly Section[], rollOff = shape.rollOff): Shape {
  return {
    ...shape,
    sections: slowestFirst(sections),
    rollOff: Math.min(rollOff, totalOrder(sections)),
  };
}

/** The shape with further poles, and as many further zeros. */
export const withSection = (shape: Shape, section: Section): Shape =>
  withSections(shape, [...shape.sections, section]);

/** The shape with one of its integrators turned into a slow pole, as by friction. */
export const withFriction = (problem: Problem, shape: Shape): Shape =>
  withSections(
    { ...shape, integrators: shape.integrators - 1 },
    [...shape.sections, realPole(FREED_INTEGRATOR * lowest(problem))],
    shape.rollOff + 1,
  );

/** Each shape with a section fewer, or with one real pole for a broad pair. */
export function smallerShapes(problem: Problem, shape: Shape): Shape[] {
  const sections = withRealPolesApart(shape.sections);
  return sections.flatMap((section, i) => {
    const { omega, damping } = section;
    const others = sections.toSpliced(i, 1);
    const without = withSections(shape, others);
    if (Math.abs(damping ?? 1) < BROAD && omega < highest(problem)) return [without];
    const shapes = [without];
    if (damping !== null) shapes.push(withSections(shape, [...others, realPole(omega)]));
    // The section may have been a low-pass, or half of an all-pass, that stood in for delay.
    const lag = (damping === null ? 1 : 2 * damping) / omega;
    const rollOff = Math.max(
      leastRollOff(problem, Math.max(0, shape.integrators)),
      shape.rollOff - orderOf(section),
    );
    const asLowPass = withSections(shape, others, rollOff);
    if (problem.isDelayGiven) return [...shapes, asLowPass];
    return [
      ...shapes,
      { ...asLowPass, delay: Math.max(0, shape.delay + lag) },
      { ...without, delay: Math.max(0, shape.delay + 2 * lag) },
    ];
  });
}

/** The shapes with another number of poles or zeros at the origin. */
export function otherRigidBodies(problem: Problem, shape: Shape): Shape[] {
  const { integrators, rollOff } = shape;
  const sections = withRealPolesApart(shape.sections);
  const shapes = [{ ...shape, integrators: integrators - 1, rollOff: rollOff + 1 }];
  if (integrators > 0) shapes.push(withFriction(problem, shape));
  if (integrators < 0)
    shapes.push({ ...shape, integrators: integrators + 1, rollOff: rollOff - 1 });
  const slowest = sections.find(({ omega }) => Math.abs(omega) <= NEAR_BOTTOM * lowest(problem));
  if (!slowest) return shapes;
  const pinned = (count: number, rest: Section[]): Shape =>
    withSections(
      { ...shape, integrators: integrators + count },
      rest,
      Math.max(leastRollOff(problem, Math.max(0, integrators + count)), rollOff - count),
    );
  shapes.push(pinned(orderOf(slowest), sections.slice(1)));
  if (slowest.damping !== null) {
    shapes.push(pinned(1, sections.with(0, realPole(2 * slowest.damping * slowest.omega))));
  }
  return shapes;
}

export const otherRollOffs = (shape: Shape): Shape[] =>
  [1, 2, -1].map((change) => ({ ...shape, rollOff: shape.rollOff + change }));
