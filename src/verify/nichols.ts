// The Nichols chart: the loop gain in dB over its phase, which is folded into the one turn about −180°.
import { range, toDecibels, toDegrees } from '../base/numbers.ts';
import { abs, arg, complex, divide, polar, subtract, type Complex } from '../linalg/complex.ts';
import { responseEntry, type FrequencyResponse } from '../lti/frequency-response.ts';

export interface NicholsPoint {
  /** From −360 to 0. */
  readonly degrees: number;
  readonly db: number;
}

type CurvePoint = NicholsPoint & { readonly hz: number };

const CONTOUR_POINTS = 240;

export function nicholsPoint(L: Complex): NicholsPoint {
  const degrees = toDegrees(arg(L));
  return { degrees: degrees > 0 ? degrees - 360 : degrees, db: toDecibels(abs(L)) };
}

/** The unbroken stretches of a curve. One that leaves at a side is carried to that edge, and enters at the other. */
export function nicholsRuns(response: FrequencyResponse): CurvePoint[][] {
  const runs: CurvePoint[][] = [[]];
  for (const k of range(response.frequencyHz.length)) {
    const point = { ...nicholsPoint(responseEntry(response, k)), hz: response.frequencyHz[k] };
    const run = runs[runs.length - 1];
    const last = run.at(-1);
    if (!Number.isFinite(point.db)) runs.push([]);
    else if (!last || Math.abs(point.degrees - last.degrees) <= 180) run.push(point);
    else {
      const [exit, entry] = point.degrees > last.degrees ? [-360, 0] : [0, -360];
      const [before, after] = [Math.abs(exit - last.degrees), Math.abs(point.degrees - entry)];
      const share = before / (before + after) || 0;
      const db = last.db + (point.db - last.db) * share;
      const hz = last.hz + (point.hz - last.hz) * share;
      run.push({ degrees: exit, db, hz });
      runs.push([{ degrees: entry, db, hz }, point]);
    }
  }
  return runs.filter((run) => run.length > 0);
}

/** Where |T| (an M contour) or |S| has this level. Above 0 dB it is closed about the critical point. */
export function nicholsContour(of: 'T' | 'S', levelDb: number): NicholsPoint[] {
  const points = range(CONTOUR_POINTS).map((k) => {
    // Closer together toward the ends, where the contours near 0 dB move fast.
    const angle = Math.PI * (1 - Math.cos((Math.PI * (k + 0.5)) / CONTOUR_POINTS));
    const value = polar(10 ** (levelDb / 20), angle);
    const rest = subtract(complex(1), value);
    return nicholsPoint(of === 'T' ? divide(value, rest) : divide(rest, value));
  });
  return levelDb > 0 ? [...points, points[0]] : points;
}
