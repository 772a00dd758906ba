import type { Study } from '../../../src/project/studies.ts';
import { costName } from '../../loop/cost.ts';
import { generalizedFiles } from '../../studies/studies.ts';
import { formatGamma, formatNumber } from '../../ui/format.ts';

const reductions = { balanced: 'plain', weighted: 'weighted', 'closed-loop': 'in closed loop' };

export function studySettings(study: Study): string {
  if (study.kind === 'reduce')
    return `Order ${study.order}${study.method ? `, ${reductions[study.method]}` : ''} · ${study.model}`;
  const plant = study.plant === null ? '' : ` · ${generalizedFiles(study).join(', ')}`;
  if (study.kind === 'sweep') return `Orders ${study.orders.join(' to ')}${plant}`;
  if (study.structure) return `Chain${plant}`;
  if (study.order === 'full') return `Full order${plant}`;
  return `Order ${study.order}${study.method === 'reduction' ? ', by reduction' : ''}${plant}`;
}

export const studyResult = (study: Study, value: number): string =>
  study.kind === 'reduce'
    ? `Error ${formatNumber(value)}`
    : `${costName(study.objective)} ${formatGamma(value)}`;
