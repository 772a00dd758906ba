export const certifyMethods = ['branch-and-bound', 'dual-sos', 'direct', 's-procedure'] as const;
export type CertifyMethod = (typeof certifyMethods)[number];

export const certifyMethodTitles: Readonly<Record<CertifyMethod, string>> = {
  'branch-and-bound': 'Branch and bound',
  'dual-sos': 'Dual sum of squares',
  direct: 'Direct sum of squares',
  's-procedure': 'S-procedure',
};

/** The gap that is aimed at. A relaxation gains in steps, so it is given a closer aim. */
export const usualTolerance = (method: CertifyMethod): number =>
  method === 'branch-and-bound' ? 0.01 : 0.001;
