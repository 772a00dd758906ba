// The controller itself: its settings and its response.
import { logSpaced, range, toDecibels, toDegrees } from '../../base/numbers.ts';
import { figure } from '../../base/phrases.ts';
import { abs, arg, type Complex } from '../../linalg/complex.ts';
import { channels, type StateSpace } from '../../lti/state-space.ts';
import { systemResponse } from '../../lti/sweep.ts';
import { chainParameters } from '../../specify/chain/settings.ts';
import { pidParameters } from '../../specify/pid-parameters.ts';
import type { ExportJob } from '../target.ts';
import { chart, type Curve } from './chart.ts';
import { FREQUENCY, GAIN, valuesOf } from './frequency.ts';
import { section, sideBySide, table, type Content } from './html.ts';

const SETTING_DIGITS = 6;
/** Shares of the sample rate. */
const BAND = logSpaced(1e-4, 0.49, 800);
const ROWS_PER_TABLE = 24;

function settingTables({ chain, pid }: ExportJob): Content {
  const rows = (chain ? chainParameters(chain) : pidParameters(pid ?? [])).map(
    ({ name, value }) => [name, figure(value ?? NaN, SETTING_DIGITS)],
  );
  const count = 2 * Math.ceil(rows.length / ROWS_PER_TABLE / 2);
  const each = Math.ceil(rows.length / count);
  return range(count).map((k) =>
    table(k === 0 ? 'Settings, in continuous time' : 'Continued', {
      head: ['Parameter', 'Value'],
      rows: rows.slice(k * each, (k + 1) * each),
    }),
  );
}

export function controllerSection(job: ExportJob): Content {
  const { discrete, continuous } = job;
  const x = BAND.map((share) => share / discrete.Ts);
  const axes = range(Math.min(discrete.D.rows, discrete.D.columns));
  const versions: [string, StateSpace | undefined, Curve['style']][] = [
    ['sampled', discrete, undefined],
    ['as designed', continuous, 'dashed'],
  ];
  const curves = (part: (value: Complex) => number): Curve[] =>
    axes.flatMap((axis) =>
      versions.flatMap(([version, system, style]) => {
        if (!system) return [];
        const y = valuesOf(systemResponse(channels(system, [axis], [axis]), x)).map(part);
        const label = `${axes.length > 1 ? `K${axis + 1}${axis + 1}` : 'K'} ${version}`;
        return { x, y, label, colour: axis, style };
      }),
    );
  return section(
    'Controller',
    sideBySide(
      chart({ title: 'Gain', x: FREQUENCY, y: GAIN, curves: curves((K) => toDecibels(abs(K))) }),
      chart({
        ...{ title: 'Phase', x: FREQUENCY, y: { label: 'Phase', unit: '°' }, longestJump: 180 },
        curves: curves((K) => toDegrees(arg(K))),
      }),
      settingTables(job),
    ),
  );
}
