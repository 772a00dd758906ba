import { largest, range } from '../../base/numbers.ts';
import { Matrix } from '../../linalg/matrix.ts';
import { hinfNorm } from '../../lti/hinf-norm.ts';
import { channels, withGains } from '../../lti/state-space.ts';
import { disturbedBy, type InnerLoop } from './inner-loop.ts';
import { closedLoop, type Law } from './law.ts';

/** The highest peak of the sensitivity of any one control or output, with the other loops closed. */
export function sensitivityPeak(loop: InnerLoop, { steady }: Law): number {
  const { B, C } = loop.plant;
  const [m, p] = [B.columns, C.rows];
  const unit = Matrix.identity(m + p);
  const injected = disturbedBy(loop, B.times(unit.slice([0, m])), unit.slice([m]));
  const seen = Matrix.blocks([
    [0, Matrix.identity(m)],
    [C, 0],
  ]);
  const returned = withGains(seen, closedLoop(injected, steady), unit);
  const S = { ...returned, D: returned.D.plus(unit) };
  return largest(range(m + p).map((k) => hinfNorm(channels(S, [k], [k])).norm));
}
