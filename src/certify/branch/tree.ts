import type { BoxEvidence, Probe } from '../checker/certificate.ts';
import type { Bounding } from './bounding.ts';

export interface Node extends Pick<Bounding, 'bound' | 'witnesses' | 'weights'> {
  /** The entry that shows the whole box to be unstable. */
  readonly instability?: string;
  readonly split?: {
    readonly place: number;
    readonly at: number;
    readonly halves: readonly Node[];
  };
}

/** What a node proves, by its own cuts or through its halves. */
export const provenBy = ({ bound, split }: Node): number =>
  Math.max(bound, split ? Math.min(...split.halves.map(provenBy)) : 0);

/** The smallest part of the tree that proves `bound`. */
export function evidenceOf(root: Node, bound: number): BoxEvidence {
  const places = new Map<Probe, number>();
  const nameOf = (probe: Probe): number => {
    if (!places.has(probe)) places.set(probe, places.size);
    return places.get(probe) ?? 0;
  };
  const boxes: string[] = [];
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    const { split, witnesses, weights } = node;
    if (split && node.bound < bound) {
      boxes.push(`/${split.place} ${split.at}`);
      pending.push(...split.halves.toReversed());
    } else if (node.instability) boxes.push(node.instability);
    else {
      boxes.push(
        witnesses.map((one, j) => `${one === 'ball' ? one : nameOf(one)}*${weights[j]}`).join(' '),
      );
    }
  }
  return { kind: 'boxes', probes: [...places.keys()], boxes };
}
