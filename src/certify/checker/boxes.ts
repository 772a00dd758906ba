// A lower bound from a tree of boxes. The tree is walked from the whole region, so that no part can be
// left out unseen. "/2 1.5" splits parameter 2 at 1.5; "7*0.25 ball*1" weighs the cuts that rule a box out;
// "unstable 0" says that all of it is unstable on the lines of plant 0, and "growing 0 …" on its model.
import type { BoxEvidence, LoopProblem } from './certificate.ts';
import { Cutter, leastExcess, type Box } from './cuts.ts';
import { dynamicsOf, isGrowing } from './growth.ts';
import { demand } from './rounding.ts';

const MOST_CUTS = 1000;

export const halves = (box: Box, place: number, at: number): [Box, Box] => [
  box.with(place, [box[place][0], at]),
  box.with(place, [at, box[place][1]]),
];

export function checkBoxes(
  problem: LoopProblem,
  { probes, boxes }: BoxEvidence,
  bound: number,
): void {
  demand(problem.objective === 'hinf', 'Boxes bound the H∞ norm only.');
  const cutter = new Cutter(problem);
  const pending: Box[] = [problem.region.parameters.map(({ low, high }) => [low, high])];
  boxes.forEach((entry, line) => {
    const box = pending.pop();
    demand(box !== undefined, 'There are more boxes than the region has.');
    const words = entry.split(' ');
    if (entry.startsWith('/')) {
      const [place, at] = [Number(words[0].slice(1)), Number(words[1])];
      const isInside = place in box && box[place][0] <= at && at <= box[place][1];
      demand(
        isInside,
        `Box ${line + 1} is split outside its range: a box may be missing before it.`,
      );
      pending.push(...halves(box, place, at).reverse());
      return;
    }
    if (words[0] === 'unstable' || words[0] === 'growing') {
      const [plant, ...numbers] = words.slice(1).map(Number);
      demand(plant in problem.plants, `Box ${line + 1} names no plant.`);
      demand(
        words[0] === 'growing'
          ? isGrowing(dynamicsOf(problem, plant, box), numbers)
          : cutter.isUnstable(plant, box),
        `Box ${line + 1} is not shown to be unstable.`,
      );
      return;
    }
    const terms = words.map((word) => word.split('*'));
    const weights = terms.map(([, weight]) => Number(weight));
    demand(
      weights.length <= MOST_CUTS && weights.every((weight) => weight >= 0),
      `Box ${line + 1} has a weight that is no positive number.`,
    );
    const cuts = terms.map(([name]) => {
      if (name === 'ball') return cutter.ballCut(box);
      demand(Number(name) in probes, `Box ${line + 1} names no probe.`);
      return cutter.cut(probes[Number(name)], box);
    });
    demand(
      leastExcess(cuts, weights, box.length, bound) > 0,
      `Box ${line + 1} is not ruled out at γ = ${bound}.`,
    );
  });
  demand(pending.length === 0, 'The boxes do not cover the region.');
}
