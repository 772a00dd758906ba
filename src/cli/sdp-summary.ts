import { counted, figure } from '../base/numbers.ts';
import type { SdpResult } from '../workflow/sdp.ts';
import { row } from './summary-rows.ts';

const VALUE_DIGITS = 9;

export function sdpSummary(result: SdpResult): string[] {
  const { status, message, value, dualValue, residuals, iterations, removed, x } = result;
  const rows = (label: string, shown: number | null, digits: number): string[] =>
    shown === null ? [] : [row(label, figure(shown, digits))];
  return [
    `${counted(x.length, 'variable')} in ${counted(result.blockSizes.length, 'block')}: ${status}. ${message}`,
    ...rows('Value', value, VALUE_DIGITS),
    ...rows('Dual value', dualValue, VALUE_DIGITS),
    ...rows('Relative gap', residuals.gap, 1),
    ...rows('Primal residual', residuals.primal, 1),
    ...rows('Dual residual', residuals.dual, 1),
    row('Iterations', String(iterations)),
    ...(removed > 0 ? [row('Removed', counted(removed, 'redundant variable'))] : []),
  ];
}
