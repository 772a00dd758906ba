// How help texts, tables and the window name the methods.
import { methods, type SynthesisMethod } from './index.ts';

export interface MethodDescription {
  readonly title: string;
  /** A phrase that goes on from the method's name. */
  readonly summary: string;
}

const descriptions = {
  tune: { title: 'Tuning', summary: 'gradient descent from many starts' },
  reduction: {
    title: 'Reduction only',
    summary: 'the full-order controller, reduced in closed loop',
  },
  simplex: { title: 'Simplex', summary: 'multidirectional search, without derivatives' },
  'interior-point': {
    title: 'Interior point',
    summary: 'a barrier method on the bilinear matrix inequality',
  },
  'cone-complementarity': {
    title: 'Cone complementarity',
    summary: 'LMIs with a rank condition, and bisection on γ',
  },
  xk: { title: 'XK iteration', summary: 'LMIs for the Lyapunov matrix and the controller in turn' },
  lmi: {
    title: 'Full order by LMIs',
    summary: 'for the full order, LMIs in the place of the Riccati equations',
  },
};

export const describeMethod = (method: SynthesisMethod): MethodDescription => descriptions[method];

export type FixedOrderMethod = keyof typeof methods;
export const fixedOrderMethods = Object.keys(methods) as FixedOrderMethod[];
export const isFixedOrderMethod = (method: string): method is FixedOrderMethod =>
  Object.hasOwn(methods, method);
