import { counted } from '../base/phrases.ts';
import type { SdpResult } from '../workflow/sdp.ts';
import { row, rowIf } from './summary-rows.ts';

const VALUE_DIGITS = 9;

export function sdpSummary(result: SdpResult): string[] {
  const { status, message, value, dualValue, residuals, iterations, removed, x } = result;

  return [
    `${counted(x.length, 'variable')} in ${counted(result.blockSizes.length, 'block')}: ${status}. ${message}`,
    ...rowIf('Value', value, VALUE_DIGITS),
    ...rowIf('Dual value', dualValue, VALUE_DIGITS),
    ...rowIf('Relative gap', residuals.gap, 1),
    ...rowIf('Primal residual', residuals.primal, 1),
    ...rowIf('Dual residual', residuals.dual, 1),
    row('Iterations', String(iterations)),
    ...(removed > 0 ? [row('Removed', counted(removed, 'redundant variable'))] : []),
  ];
}
