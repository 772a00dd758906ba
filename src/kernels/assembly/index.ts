export { addComplexProduct, complexSingularValues, solveComplex } from './complex';
export { applyQ, factorQr, reduceToHessenberg } from './householder';
export { leastRelativeEigenvalue } from './lanczos';
export { loopNorm } from './loop-norm';
export { heapStart } from './memory';
export { addProduct } from './product';
export { moveToFront } from './reorder';
export { reduceToSchur } from './schur';
export { addSchurComplement } from './schur-complement';
export { sweepHessenberg } from './sweep';
export { solveSchurSylvester } from './sylvester';
export { diagonalizeSymmetric, orthogonalizeRows } from './symmetric';
export {
  factorCholesky,
  factorLu,
  solveLower,
  solveLu,
  solveUpper,
  substituteBack,
  substituteForward,
} from './triangular';
export { addResponseGradient } from './response-gradient';
