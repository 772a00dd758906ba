export { BodePlot } from './bode/bode-plot.tsx';
export { LinkedPlots } from './interaction/linked-plots.tsx';
export { LinePlot } from './line-plot.tsx';
export { NicholsPlot } from './plane/nichols-plot.tsx';
export { PlanePlot } from './plane/plane-plot.tsx';
export { PolePlot, type PoleTrace } from './plane/pole-plot.tsx';
export { NyquistPlot } from './nyquist/nyquist-plot.tsx';
export type { AxisSpec, Marker, ResponseTrace, Series, Shade, Trace } from './types.ts';
