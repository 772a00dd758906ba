import type { Study } from '../../../src/project/studies.ts';
import {
  describeMethod,
  isFixedOrderMethod,
} from '../../../src/synthesize/methods/descriptions.ts';
import { costName } from '../../loop/cost.ts';
import { generalizedFiles } from '../../studies/studies.ts';
import { formatGamma, formatNumber } from '../../ui/format.ts';

const reductions = { balanced: 'plain', weighted: 'weighted', 'closed-loop': 'in closed loop' };
const forms = { full: '', diagonal: ', diagonal', pid: ', PID' };

export function studySettings(study: Study): string {
  if (study.kind === 'reduce')
    return `Order ${study.order}${study.method ? `, ${reductions[study.method]}` : ''} · ${study.model}`;
  const plant = study.plant === null ? '' : ` · ${generalizedFiles(study).join(', ')}`;
  if (study.kind === 'sweep') return `Orders ${study.orders.join(' to ')}${plant}`;
  if (study.kind === 'compare') return `Order ${study.order}${plant}`;
  if (study.structure) return `Chain${plant}`;
  const { order, method = 'tune' } = study;
  const { title } = describeMethod(method);
  if (order === 'full') return `${isFixedOrderMethod(method) ? 'Full order' : title}${plant}`;
  return `Order ${order}${method === 'tune' ? '' : `, ${title}`}${forms[study.form ?? 'full']}${plant}`;
}

export const studyResult = (study: Study, value: number): string =>
  study.kind === 'reduce'
    ? `Error ${formatNumber(value)}`
    : `${costName(study.objective)} ${formatGamma(value)}`;
