/** Whether a run answers its question, and so may be written. A proof of infeasibility is an answer. */
export const isAnswer = ({ status }: { readonly status: string }): boolean =>
  status === 'ok' || status === 'planned' || /^(optimal|infeasible)/.test(status);

/** A failure has no kind. */
export const isOfKind = <Result extends { readonly status: string }, Kind extends string>(
  result: Result,
  kind: Kind,
): result is Extract<Result, { kind: Kind }> => 'kind' in result && result.kind === kind;
