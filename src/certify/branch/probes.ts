// Finds the probes that show a controller's γ, and learns new points from each controller that was rated.
import { largest, logSpaced, range } from '../../base/numbers.ts';
import { abs, complex, polar, type Complex } from '../../linalg/complex.ts';
import type { ComplexStack } from '../../linalg/complex-stack.ts';
import { Matrix } from '../../linalg/matrix.ts';
import { symmetricEigen } from '../../linalg/symmetric-eigen.ts';
import { gridAroundPoles } from '../../lti/frequency-grid.ts';
import type { Assessment } from '../../synthesize/criteria/criterion.ts';
import type { LoopProblem, Probe } from '../checker/certificate.ts';
import { tellingPoints, type Values } from '../subject.ts';
import { realFormAt, Scanner } from './scanner.ts';

const GRID = { perDecade: 12, offsets: [-1, 0, 1] };
/** Points this far beyond the grid stand for zero and infinite frequency. */
const BEYOND = 1e5;
/** Rays into the right half plane, in radians from the real axis, and their points in a decade. */
const [RAYS, PER_RAY_DECADE] = [[0, 0.9, 1.35], 4];
const FIRST_LINES = 300;
const [ON_AXIS, OFF_AXIS] = [4, 2];
/** A peak below this share of the highest will not help, unless it is high enough on its own. */
const WORTH_PROBING = 0.5;
/** A direction is used again while it shows this share of the gain. */
const GOOD_ENOUGH = 0.9998;
const DIRECTION_DIGITS = 5;

export interface Survey {
  /** At most the controller's γ. */
  readonly gain: number;
  /** A stable loop's gain is highest on the axis. */
  readonly peaksOffAxis: boolean;
  readonly probes: (enough: number) => Probe[];
}

export class Prober {
  readonly #scanners: Scanner[];
  readonly #known = new Map<Complex, Probe[]>();
  readonly #ends: readonly [number, number];

  /** `typical` is any controller's rating, for its poles. */
  constructor(problem: LoopProblem, typical: Assessment) {
    const grid = gridAroundPoles(typical.poles, GRID).filter((frequency) => frequency > 0);
    const [low, high] = [grid[0], grid[grid.length - 1]];
    const sizes = logSpaced(low, high, Math.ceil(PER_RAY_DECADE * Math.log10(high / low)));
    this.#ends = [low / BEYOND, high * BEYOND];
    this.#scanners = problem.plants.map((plant, place) => {
      const scanner = new Scanner(problem, place);
      if ('lines' in plant) {
        const stride = Math.ceil(plant.lines.length / FIRST_LINES);
        scanner.add(
          plant.lines.flatMap((line, k) => (k % stride ? [] : complex(0, line.radPerSecond))),
        );
      } else {
        scanner.add([
          ...[...grid, low / 10, high * 10, ...this.#ends].map((frequency) =>
            complex(0, frequency),
          ),
          ...RAYS.flatMap((angle) => sizes.map((size) => polar(size, angle))),
        ]);
      }
      return scanner;
    });
  }

  learn(rating: Assessment): void {
    const [low, high] = this.#ends;
    const sites = tellingPoints(rating).map((site) =>
      abs(site) < low ? complex(0, low) : abs(site) > high ? complex(0, high) : site,
    );
    for (const scanner of this.#scanners) scanner.add(sites);
  }

  #probeAt(plant: number, loop: ComplexStack, place: number, gain: number): Probe {
    const point = this.#scanners[plant].points[place];
    const [T, known] = [realFormAt(loop, place), this.#known.get(point) ?? []];
    const old = known.findLast(
      ({ direction }) => T.times(Matrix.column(direction)).norm() >= GOOD_ENOUGH * gain,
    );
    if (old) return old;
    const unit = T.scaled(1 / gain);
    const { vectors } = symmetricEigen(unit.T.times(unit));
    const direction = range(T.columns).map((i) =>
      Number(vectors.get(i, T.columns - 1).toPrecision(DIRECTION_DIGITS)),
    );
    const probe: Probe = { plant, point: [point.re, point.im], direction };
    this.#known.set(point, [...known.slice(-20), probe]);
    return probe;
  }

  /** The peak over frequency, which an unstable loop has too. */
  gainOnAxis(values: Values): number {
    return largest(
      this.#scanners.flatMap((scanner) =>
        scanner
          .loop(values)
          .gains()
          .map((gain, k) => (scanner.sites[k].re === 0 && gain < Infinity ? gain : 0)),
      ),
    );
  }

  survey(values: Values): Survey {
    const scans = this.#scanners.map((scanner) => {
      const loop = scanner.loop(values);
      return {
        loop,
        sites: scanner.sites,
        gains: loop
          .gains()
          .map((gain, k) => (gain < Infinity ? Math.max(0, gain - scanner.doubts[k]) : 0)),
      };
    });
    const gain = largest(scans.map(({ gains }) => largest(gains)));
    const probes = (enough: number): Probe[] =>
      [true, false].flatMap((isOnAxis) =>
        scans
          .flatMap(({ loop, sites, gains }, plant) => {
            const places = range(sites.length).filter((k) => (sites[k].re === 0) === isOnAxis);
            const floor = Math.min(enough, WORTH_PROBING * largest(places.map((k) => gains[k])));
            const height = (at: number): number => (at in places ? gains[places[at]] : 0);
            return places
              .filter(
                (_, at) =>
                  height(at) > Math.max(floor, height(at - 1)) && height(at) >= height(at + 1),
              )
              .map((place) => ({ plant, loop, place, gain: gains[place] }));
          })
          .sort((a, b) => b.gain - a.gain)
          .slice(0, isOnAxis ? ON_AXIS : OFF_AXIS)
          .filter((peak) => isOnAxis || peak.gain > WORTH_PROBING * gain)
          .map((peak) => this.#probeAt(peak.plant, peak.loop, peak.place, peak.gain)),
      );
    const peaksOffAxis = scans.some(({ sites, gains }) => sites[gains.indexOf(gain)]?.re > 0);
    return { gain, peaksOffAxis, probes };
  }
}
