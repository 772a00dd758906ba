/** Whether a run answers its question, and so may be written. A proof of infeasibility is an answer. */
export const isAnswer = ({ status }: { readonly status: string }): boolean =>
  status === 'ok' || status === 'planned' || /^(optimal|infeasible)/.test(status);
