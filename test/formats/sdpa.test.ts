import { describe, expect, it } from 'vitest';
import { LmiProblem } from '../../src/conic/lmi.ts';
import { solveConic } from '../../src/conic/solve.ts';
import { readSdpa, writeSdpa } from '../../src/formats/sdpa.ts';
import { Matrix } from '../../src/linalg/matrix.ts';
import { PLAIN_PROGRAM } from '../support/programs.ts';

const read = (text, encoding = 'utf8') => readSdpa(Buffer.from(text, encoding), 'p.dat-s');

describe('an SDPA file', () => {
  it('has F₀ on the other side', () => {
    const { status, value, x } = solveConic(read(PLAIN_PROGRAM));
    expect(status).toBe('optimal');
    expect([value, ...x]).toEqual([2.5, 2, 0.5].map((figure) => expect.closeTo(figure, 6)));
  });

  it('reads alike with comments, brackets, Fortran exponents and any encoding', () => {
    const decorated = `"A title, 2 blocks
* and a remark
 2 = mDIM
 2 blocks
 (2, -1) = bLOCKsTRUCT

{+1.0D+00,
 1.}
0 1 2 1 -1
1 1 1 1 1e0
2\t1\t2\t2\t1
0,2,1,1,2
1 2 1 1 1
2 2 1 1 0
`;
    expect(read(decorated.replaceAll('\n', '\r\n'))).toEqual(read(PLAIN_PROGRAM));
    expect(read(`\uFEFF${decorated}`, 'utf16le')).toEqual(read(PLAIN_PROGRAM));
  });

  it.each([
    ['2 1 2 2 1', '2 1 2 2 0,5', /line 7: .* 6 fields/],
    ['2 1 2 2 1', '3 1 2 2 1', /line 7: the matrix must be .* 0 to 2/],
    ['2 1 2 2 1', '2 1 3 2 1', /the row must be .* 1 to 2/],
    ['2 1 2 2 1', '2 1 2 2 NaN', /"NaN" is not a number/],
    ['2 1 2 2 1', '0 1 2 1 -1', /given before/],
    ['2 -1\n', '2 0\n', /size 0/],
    ['2 -1\n', '2 -1 3\n', /line 3: there are more numbers/],
    ['2 -1\n', '900000 -1\n', /would need about/],
    ['\n1 1\n', '\n1\n', /line 5: there are more numbers than the 2 of the costs/],
    [/\n1 1\n[^]*/, '', /ends before the costs/],
  ])('is refused with %j as %j', (from, to, message) => {
    expect(() => read(PLAIN_PROGRAM.replace(from, to))).toThrow(message);
  });

  it('is written so that it reads back, with equalities and second-order cones too', () => {
    expect(read(writeSdpa(read(PLAIN_PROGRAM)))).toEqual(read(PLAIN_PROGRAM));
    const lmi = new LmiProblem();
    const x = lmi.matrix(2, 1);
    lmi.normAtMost(x, 5);
    lmi.zero(x.inner(Matrix.column([1, 0])).minus(Matrix.row([3])));
    const written = writeSdpa(lmi.toConic(x.inner(Matrix.column([0, 1]))));
    expect(solveConic(read(written)).value).toBeCloseTo(-4, 6);
  });
});
