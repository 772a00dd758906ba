// Branch and bound (thesis 3.3), with bounds from the loop's response in place of an LMI for each box.
// The box with the lowest bound is halved first, so the bound rises from the start and a stop loses nothing.
import FlatQueue from 'flatqueue';
import { limits } from '../../base/limits.ts';
import type { Monitor } from '../../base/monitor.ts';
import { largest, sum } from '../../base/numbers.ts';
import { halves } from '../checker/boxes.ts';
import type { BoxEvidence, Probe } from '../checker/certificate.ts';
import { Cutter, type Box } from '../checker/cuts.ts';
import { polished } from '../polish.ts';
import {
  along,
  shareOf,
  withinRegion,
  type Incumbent,
  type Subject,
  type Values,
} from '../subject.ts';
import { boundBox, type Bounding } from './bounding.ts';
import { Instabilities } from './instability.ts';
import { Prober } from './probes.ts';
import { startOf } from './start.ts';
import { evidenceOf, provenBy, type Node } from './tree.ts';

export interface BranchOptions extends Pick<Monitor, 'shouldStop'> {
  /** The search ends once γ is within this share of the bound. */
  readonly tolerance: number;
  readonly mostBoxes?: number;
  /** It gives the size of γ, for a region that holds no stabilizing controller. */
  readonly fullOrderBound?: number | null;
  readonly onStep?: (step: { boxes: number; bound: number; gamma: number }) => void;
}

export interface Branching {
  readonly bound: number;
  readonly evidence: BoxEvidence;
  readonly best: Incumbent;
  readonly boxes: number;
  /** `hidden`: some controller is worse than any probe shows, so the gap cannot close. */
  readonly ending: 'closed' | 'hidden' | 'unstable' | 'out-of-boxes' | 'stopped';
}

interface Open {
  readonly node: { -readonly [Key in keyof Node]: Node[Key] };
  readonly box: Box;
  readonly bounding: Bounding;
  readonly depth: number;
  /** The highest bound of the box and of those around it. */
  readonly level: number;
}

/** Where nothing stabilizes, the bound is taken up to this many times the typical γ. */
const WITHOUT_CONTROLLER = 10;
/** Past the typical γ that says little more, and is given only this share of the boxes. */
const SHARE_WITHOUT_CONTROLLER = 0.02;
/** Boxes are ruled out a little above the need, so that the bound can be written in a few digits. */
const SPARE = 0.98;
const SURVEY_EVERY = 4;
const [FIRST_RATINGS, LATER_RATINGS] = [30, 10];
/** A large loop takes seconds to polish, and a search that is stopped by then should have a bound. */
const BOXES_BEFORE_POLISH = 10;
const DEEPEST_PER_PARAMETER = 40;
/** A range that seems not to matter still counts this much, since it may act through higher terms alone. */
const LEAST_LOOSENESS = 0.02;
/** No range is halved while another is this many times as wide, so that none is starved. */
const MOST_ASPECT = 256;
const REPORT_EVERY = 1.1;

export function branchAndBound(subject: Subject, options: BranchOptions): Branching {
  const { problem, rate } = subject;
  const { region } = problem;
  const { tolerance, mostBoxes = limits.boxes, shouldStop } = options;
  const dimensions = region.parameters.length;
  const { values: start, rating: first, tried } = startOf(subject, shouldStop);
  const [cutter, prober] = [new Cutter(problem), new Prober(problem, first)];
  // On the axis only: beside an unstable pole the gain has no limit, and no boxes would reach it.
  const typicalGamma = Math.max(
    options.fullOrderBound ?? 0,
    Math.min(
      ...tried.map((values) => prober.gainOnAxis(values) || Infinity),
      Number.MAX_VALUE / WITHOUT_CONTROLLER,
    ),
  );
  prober.learn(first);
  let best: Incumbent = { values: start, gamma: first.gamma };
  let ceiling = Infinity;
  let boxes = 0;
  const instabilities = new Instabilities(problem, cutter);

  const bestOrTypical = (): number =>
    best.gamma < Infinity ? best.gamma : WITHOUT_CONTROLLER * typicalGamma;
  const target = (): number => Math.min(bestOrTypical(), ceiling) / (1 + SPARE * tolerance);

  function polish(ratings: number): void {
    if (best.gamma === Infinity) return;
    const bound = (values: Values): number => prober.survey(values).gain;
    best = polished(subject, best, { ratings: ratings * dimensions, bound, shouldStop });
    prober.learn(rate(best.values));
  }

  /** Probes for the box's centre. One that looks too good to be ruled out is rated, and learnt from. */
  function probesFor(box: Box): { probes: Probe[]; instability?: string } {
    const centre = withinRegion(
      region,
      box.map(([low, high]) => along(low, high, 0.5)),
    );
    const needed = (): number => target() * (1 + tolerance / 2);
    const survey = prober.survey(centre);
    if (survey.gain >= needed()) {
      const instability = survey.peaksOffAxis ? instabilities.whileItPays(box) : undefined;
      return { probes: survey.probes(needed()), instability };
    }
    const rating = rate(centre);
    prober.learn(rating);
    if (rating.gamma < best.gamma) {
      best = { values: centre, gamma: rating.gamma };
      polish(LATER_RATINGS);
    }
    const again = prober.survey(centre);
    const isUnstable = rating.gamma === Infinity;
    if (again.gain < needed() && !(isUnstable && instabilities.canProve)) ceiling = again.gain;
    return {
      probes: again.probes(needed()),
      instability: isUnstable ? instabilities.entryFor(box) : undefined,
    };
  }

  function opened(box: Box, probes: readonly Probe[], depth: number, around: number): Open {
    const witnesses = region.shape === 'ball' ? [...probes, 'ball' as const] : probes;
    const bounding = boundBox(cutter, box, witnesses, Math.min(around, target()), target());
    const node = {
      bound: bounding.bound,
      witnesses: bounding.witnesses,
      weights: bounding.weights,
    };
    return { node, box, bounding, depth, level: Math.max(around, node.bound) };
  }

  function placeToSplit({ box, bounding: { looseness, isBlind } }: Open): number {
    const widths = region.parameters.map(
      ({ low, high }, k) => shareOf(low, high, box[k][1]) - shareOf(low, high, box[k][0]),
    );
    const floor = (LEAST_LOOSENESS * (sum(looseness) || 1)) / largest(widths);
    const scores = widths.map((width, k) => (looseness.at(k) ?? 0) + floor * width);
    const [loosest, widest] = [scores, widths].map((all) => Math.max(0, all.indexOf(largest(all))));
    return isBlind || MOST_ASPECT * widths[loosest] < widths[widest] ? widest : loosest;
  }

  let polishedAtFirst: number | undefined;
  const whole: Box = region.parameters.map(({ low, high }) => [low, high]);
  const root = opened(whole, [], 0, 0);
  const queue = new FlatQueue<Open>();
  /** Until a stabilizing controller is found, the target may yet rise above a box that is ruled out. */
  function keep(open: Open): void {
    if (open.level < target() || best.gamma === Infinity) queue.push(open, open.level);
  }
  keep(root);
  let [ending, reportAt]: [Branching['ending'], number] = ['closed', 0];
  for (let open = queue.pop(); open && open.level < target(); open = queue.pop()) {
    if (boxes >= reportAt) {
      reportAt = Math.min(REPORT_EVERY * boxes + 1, boxes + 5000);
      options.onStep?.({ boxes, bound: open.level, gamma: best.gamma });
    }
    if (boxes >= mostBoxes || shouldStop?.()) {
      ending = boxes >= mostBoxes ? 'out-of-boxes' : 'stopped';
      break;
    }
    if (
      best.gamma === Infinity &&
      boxes >= SHARE_WITHOUT_CONTROLLER * mostBoxes &&
      open.level > typicalGamma
    ) {
      ending = 'unstable';
      break;
    }
    if (polishedAtFirst === undefined && boxes >= BOXES_BEFORE_POLISH * dimensions) {
      polish(FIRST_RATINGS);
      polishedAtFirst = best.gamma;
    }
    const { node, box, depth } = open;
    if (
      depth % SURVEY_EVERY === 0 ||
      !(open.bounding.centreGain > target()) ||
      open.bounding.promising.length === 0
    ) {
      const { probes, instability } = probesFor(box);
      if (instability) {
        Object.assign(node, { bound: Number.MAX_VALUE, instability });
        continue;
      }
      open = opened(box, [...new Set([...open.bounding.promising, ...probes])], depth, open.level);
      if (open.node.bound > node.bound) Object.assign(node, open.node);
      if (open.level >= target()) {
        keep(open);
        continue;
      }
    }
    if (depth >= DEEPEST_PER_PARAMETER * dimensions) {
      ceiling = open.level;
      break;
    }
    const place = placeToSplit(open);
    const [low, high] = box[place];
    const digits = Math.min(17, 3 + Math.ceil(Math.log10(Math.max(-low, high) / (high - low) + 1)));
    const rounded = Number(along(low, high, 0.5).toPrecision(digits));
    const at = Math.min(high, Math.max(low, rounded));
    const { bounding, level } = open;
    const parts = halves(box, place, at).map((half) =>
      opened(half, bounding.promising, depth + 1, level),
    );
    node.split = { place, at, halves: parts.map((part) => part.node) };
    boxes += parts.length;
    parts.forEach(keep);
  }
  if (best.gamma < (polishedAtFirst ?? Infinity)) polish(FIRST_RATINGS);
  const bound = Math.min(provenBy(root.node), bestOrTypical());
  const isHidden =
    ending === 'closed' && best.gamma < Infinity && bound * (1 + tolerance) < best.gamma;
  return {
    bound,
    evidence: evidenceOf(root.node, bound),
    best,
    boxes,
    ending: isHidden ? 'hidden' : ending,
  };
}
