// How a file was read, as text for a person to read.
import { toDecibels, toDegrees } from '../base/numbers.ts';
import { counted, figure } from '../base/phrases.ts';
import type { TableLayout } from '../formats/response-table.ts';
import { describeSampleTime } from '../lti/sample-time.ts';
import type { Inspection } from '../workflow/inspect.ts';
import { bullets, describeModel, row } from './summary-rows.ts';

function layoutRows(layout: TableLayout): string[] {
  const {
    headerLine,
    firstDataLine,
    separator,
    decimalMark,
    frequencyUnit,
    magnitudeUnit,
    phaseUnit,
  } = layout;
  const pair =
    layout.form === 'real-imag'
      ? 'real and imaginary parts'
      : `magnitude (${magnitudeUnit ?? ''}) and phase (${phaseUnit ?? ''})`;
  return [
    row(
      'Layout',
      `${headerLine === null ? 'no header' : `header on line ${headerLine}`}, data from line ${firstDataLine}`,
    ),
    row('Cells', `separator ${JSON.stringify(separator)}, decimal mark "${decimalMark}"`),
    row('Read as', `frequency (${frequencyUnit}), ${pair}`),
    ...layout.columns.map(({ name, role }, k) =>
      row(`Column ${k + 1}`, name ? `${role}: ${name}` : role),
    ),
  ];
}

function contents(found: Inspection): string[] {
  if (found.kind === 'variables') {
    return [
      `${counted(found.variables.length, 'variable')} (${found.format}). "loopwright estimate" takes time records by these names`,
      ...found.variables.map(({ name, kind, shape, description }) =>
        row(name, [shape?.join('×') ?? kind, description ?? ''].join('  ').trim()),
      ),
    ];
  }
  if (found.kind === 'model')
    return [
      `A model with ${counted(found.outputs, 'output')} and ${counted(found.inputs, 'input')}: ${describeModel(found.model)}`,
    ];
  if (found.kind === 'plant') {
    const signals = {
      'Disturbances w': found.disturbances,
      'Controls u': found.controls,
      'Errors z': found.errors,
      'Measurements y': found.measurements,
    };
    return [
      `A generalized plant: ${counted(found.states, 'state')}, ${describeSampleTime(found.Ts)}`,
      ...Object.entries(signals).map(([name, size]) => row(name, String(size))),
    ];
  }
  const { frequencyHz, real, imag, layout } = found;
  const last = frequencyHz.length - 1;
  const line = (k: number): string => {
    const [re, im] = [real[0][0][k], imag[0][0][k]];
    return `${figure(frequencyHz[k], 6)} Hz: ${figure(toDecibels(Math.hypot(re, im)))} dB, ${figure(toDegrees(Math.atan2(im, re)))}°`;
  };
  return [
    `A ${real.length}×${real[0].length} frequency response with ${counted(frequencyHz.length, 'line')}`,
    row('First line', line(0)),
    row('Last line', line(last)),
    ...(layout ? layoutRows(layout) : []),
  ];
}

export const inspectionSummary = (found: Inspection): string[] => [
  ...contents(found),
  ...bullets('Warnings', found.warnings),
];
