import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { formatTick, formatValue } from '../../src/plot/format.ts';
import { contains, toFraction } from '../../src/plot/axis.ts';
import { fittedDomain, fullDomain } from '../../src/plot/domains.ts';
import { clipSegment, outline } from '../../renderer/plots/geometry/path.ts';
import { inOrder, valueAt } from '../../src/plot/samples.ts';
import { thinByColumn, thinByDistance } from '../../src/plot/thin.ts';
import { chooseTicks } from '../../src/plot/ticks.ts';
import { revealing, selected, zoomed } from '../../renderer/plots/geometry/zoom.ts';
import { range } from '../../src/base/numbers.ts';

const log = (low, high) => ({ scale: 'log', domain: [low, high] });
const linear = (low, high) => ({ scale: 'linear', domain: [low, high] });
const near = (values) => values.map((value) => expect.closeTo(value, 6));

describe('ticks', () => {
  const hzLabels = (low, high, pixels) =>
    chooseTicks(log(low, high), pixels, 32).major.map((tick) => formatTick(tick, 'Hz'));

  it('mark decades, then 1-2-5, then even steps as the range narrows', () => {
    expect(hzLabels(0.1, 1e4, 600)).toEqual(['0.1', '1', '10', '100', '1k', '10k']);
    expect(hzLabels(80, 2500, 600)).toEqual(['100', '200', '500', '1k', '2k']);
    expect(hzLabels(1090, 1310, 200)).toEqual(['1.1k', '1.15k', '1.2k', '1.25k', '1.3k']);
  });

  it('use the steps customary for decibels and degrees', () => {
    expect(chooseTicks(linear(-45, 25), 120, 25, 'dB').major).toEqual([-40, -20, 0, 20]);
    expect(chooseTicks(linear(-280, -80), 150, 25, '°').major).toEqual([
      -270, -225, -180, -135, -90,
    ]);
  });

  it('stay inside the axis and apart, whatever its range', () => {
    const between = (min, max) => fc.double({ min, max, noNaN: true });
    fc.assert(
      fc.property(between(-12, 9), between(-4, 1.5), between(150, 1800), (start, size, pixels) => {
        const span = log(10 ** start, 10 ** (start + 10 ** size));
        const at = chooseTicks(span, pixels, 32).major.map(
          (tick) => pixels * toFraction(span, tick),
        );
        expect(at.length).toBeGreaterThan(0);
        expect(at.every((pixel) => pixel > -0.01 && pixel < pixels + 0.01)).toBe(true);
        expect(at.slice(1).every((pixel, i) => pixel - at[i] > 19)).toBe(true);
      }),
      { seed: 1, numRuns: 1000 },
    );
  });
});

it('writes values with their units and without a negative zero', () => {
  expect(formatValue(1234.5, 'Hz')).toBe('1.234 kHz');
  expect(formatValue(999.99, 'Hz')).toBe('1 kHz');
  expect(formatValue(-0.01, 'dB')).toBe('0.0 dB');
  expect(formatValue(-180, '°')).toBe('−180.0°');
  expect(formatValue(NaN, 'dB')).toBe('–');
});

describe('thinning', () => {
  const thin = (y, perColumn, isJoined) =>
    thinByColumn(
      { x: range(y.length), y },
      (x) => (Math.floor(x / perColumn) + 1) * perColumn,
      Number.isFinite,
      isJoined,
    );

  it('keeps both extremes of every column, in at most four points', () => {
    fc.assert(
      fc.property(fc.array(fc.integer(), { minLength: 1, maxLength: 400, size: 'max' }), (y) => {
        const [kept] = thin(y, 25);
        for (const column of range(Math.ceil(y.length / 25))) {
          const all = y.slice(25 * column, 25 * (column + 1));
          const left = kept.filter((i) => Math.floor(i / 25) === column).map((i) => y[i]);
          expect(left.length).toBeLessThanOrEqual(4);
          expect(left).toEqual(expect.arrayContaining([Math.min(...all), Math.max(...all)]));
        }
      }),
    );
  });

  it('leaves gaps at missing values and at jumps', () => {
    expect(thin([1, 2, NaN, 3, Infinity, 4, 5], 100)).toEqual([[0, 1], [3], [5, 6]]);
    expect(thin([1, 2, 400, 401], 100, (a, b) => b - a < 270)).toEqual([
      [0, 1],
      [2, 3],
    ]);
  });

  it('keeps a small loop of a curve that doubles back', () => {
    const loop = range(2001).map((i) => ({ x: 5 * Math.cos(i / 318), y: 5 * Math.sin(i / 318) }));
    const kept = thinByDistance(loop, 1);
    expect(kept.length).toBeLessThan(50);
    for (const { x, y } of loop)
      expect(kept.some((p) => Math.hypot(p.x - x, p.y - y) < 1)).toBe(true);
  });
});

describe('paths', () => {
  const box = { left: 0, top: 0, right: 100, bottom: 100 };

  it('cut a line with both ends far outside, keeping its direction', () => {
    const ends = clipSegment({ x: -1e9, y: -1e9 + 20 }, { x: 1e9, y: 1e9 + 20 }, box);
    expect(ends.flatMap(({ x, y }) => [x, y])).toEqual(near([0, 20, 80, 100]));
    expect(clipSegment({ x: -5, y: 1 }, { x: 1, y: -5 }, box)).toBeUndefined();
    expect(contains(box, { x: NaN, y: 1 })).toBe(false);
  });

  it('lift the pen outside the box and show a lone sample as a dot', () => {
    const run = [
      { x: 10, y: 50 },
      { x: 20, y: 150 },
      { x: 30, y: 50 },
    ];
    expect(outline([run, [{ x: 5.26, y: 5 }]], box)).toEqual({
      line: 'M10.0 50.0L15.0 100.0M25.0 100.0L30.0 50.0',
      dots: 'M5.3 5.0h0',
    });
  });
});

describe('samples and ranges', () => {
  const curve = { x: [1, 100, 1000, 1e4], y: [40, -40, NaN, -120] };
  const decibels = { label: 'Gain', unit: 'dB' };

  it('are read along the drawn line, and not in a gap', () => {
    const read = (hz) => valueAt(curve, hz, 'log', 'linear');
    expect(read(10)).toBeCloseTo(0);
    expect([0.5, 300, 1e4, 2e4].map(read)).toEqual([NaN, NaN, -120, NaN]);
  });

  it('are sorted, without what a log axis cannot show', () => {
    expect(inOrder({ x: [0, 3, NaN, 2], y: [1, 2, 3, 4] }, 'log')).toEqual({
      x: [2, 3],
      y: [4, 2],
    });
  });

  it('fit y to what is visible, even between two samples', () => {
    const [low, high] = fittedDomain(decibels, [curve], log(10, 10 ** 1.5));
    expect(low).toBeCloseTo(-21, -0.5);
    expect(high).toBeCloseTo(1, -0.5);
  });

  it('are not flattened by an exact zero', () => {
    const [low] = fittedDomain(decibels, [{ x: [1, 2], y: [0, -640] }], log(1, 2));
    expect(low).toBeGreaterThanOrEqual(-220);
  });

  it('give a single point some room', () => {
    expect(fullDomain({ scale: 'log' }, [{ x: [8], y: [1] }])).toEqual([4, 16]);
    const [low, high] = fittedDomain({}, [{ x: [0], y: [2] }], linear(0, 1));
    expect(low).toBeLessThan(2);
    expect(high).toBeGreaterThan(2);
  });
});

describe('zoom', () => {
  const full = log(1, 1e4);

  it('holds its anchor still, and ends at the whole axis', () => {
    expect(zoomed(full, full.domain, 0.5, 100)).toEqual(near([10, 1000]));
    expect(zoomed(full, [1, 10], 2, 10)).toEqual(near([1, 100]));
    expect(zoomed(full, [10, 1000], 2, 100)).toBeUndefined();
  });

  it('never closes to nothing', () => {
    const [low, high] = selected(full, [50, 50]);
    expect(high / low).toBeGreaterThan(1.00005);
  });

  it('slides to follow the cursor', () => {
    const [low, high] = revealing(full, [10, 100], 200);
    expect(high).toBeGreaterThan(200);
    expect(high / low).toBeCloseTo(10);
  });
});
