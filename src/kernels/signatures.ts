/** The address of an array in the kernels' memory; 0 stands for "not wanted". */
export type Address = number;
/** WebAssembly returns a boolean as 0 or 1. */
type Flag = 0 | 1;

/** What assembly/index.ts exports. Each function is described at its definition. */
// prettier-ignore
export interface Kernels {
  memory: { buffer: ArrayBuffer; grow(pages: number): number };
  heapStart(): Address;
  addProduct(rows: number, columns: number, inner: number, factor: number,
    a: Address, aDown: number, aAcross: number, b: Address, bDown: number, bAcross: number,
    c: Address, cStride: number): void;
  factorLu(n: number, a: Address, order: Address): void;
  solveLu(n: number, lu: Address, order: Address, b: Address, columns: number): void;
  factorCholesky(n: number, a: Address, floors: Address): Flag;
  substituteForward(n: number, l: Address, x: Address): void;
  substituteBack(n: number, l: Address, x: Address): void;
  leastRelativeEigenvalue(n: number, l: Address, d: Address, steps: number, work: Address): number;
  addSchurComplement(n: number, count: number, variables: Address, starts: Address,
    rows: Address, columns: Address, places: Address, values: Address,
    inverse: Address, z: Address, m: number, schur: Address, work: Address): void;
  solveLower(n: number, l: Address, stride: number, unitDiagonal: boolean,
    b: Address, columns: number, bStride: number): void;
  solveUpper(n: number, u: Address, b: Address, columns: number): void;
  factorQr(m: number, n: number, at: Address, taus: Address, pivot: boolean, order: Address,
    work: Address): void;
  applyQ(m: number, steps: number, at: Address, taus: Address, transposed: boolean,
    bt: Address, count: number): void;
  reduceToHessenberg(n: number, a: Address, qt: Address, work: Address): void;
  reduceToSchur(n: number, h: Address, zt: Address): Flag;
  moveToFront(n: number, t: Address, zt: Address, chosen: Address, work: Address): number;
  diagonalizeSymmetric(n: number, a: Address, values: Address, vt: Address, work: Address): Flag;
  orthogonalizeRows(n: number, a: Address, ut: Address, squares: Address): Flag;
  solveSchurSylvester(m: number, s: Address, n: number, t: Address, discrete: boolean,
    c: Address, xt: Address): Flag;
  addComplexProduct(rows: number, columns: number, inner: number, a: Address, aStride: number,
    b: Address, c: Address): void;
  solveComplex(n: number, a: Address, b: Address, columns: number): number;
  complexSingularValues(count: number, rows: number, columns: number, matrices: Address,
    values: Address, work: Address): void;
  sweepHessenberg(n: number, inputs: number, outputs: number,
    h: Address, b: Address, c: Address, d: Address,
    count: number, points: Address, out: Address, work: Address): void;
  addResponseGradient(n: number, inputs: number, outputs: number,
    h: Address, b: Address, dualH: Address, dualB: Address,
    count: number, points: Address, slopes: Address, total: Address, work: Address): void;
  loopNorm(count: number, disturbances: number, errors: number, controls: number,
    measurements: number, plants: Address, controllers: Address, p: number, slopes: Address,
    work: Address): number;
}
