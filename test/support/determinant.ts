import { ComplexStack } from '../../src/linalg/complex-stack.ts';

export const determinant = ({ rows, columns, data }) =>
  new ComplexStack(rows, columns, data).inverted().determinants[0];
