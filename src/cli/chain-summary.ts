// A chain's settings as text, under the names that --set, --bound and --lock take.
import { largest } from '../base/numbers.ts';
import { figure } from '../base/phrases.ts';
import type { Block, ChainSettings } from '../specify/chain/schema.ts';
import { MATRIX_NAMES, namedSections } from '../specify/chain/settings.ts';

/** Enough that a chain typed in from the summary is the one that was checked. */
const DIGITS = 6;
const COLUMN_WIDTH = 14;
const MATRIX_TITLES = {
  actuatorMatrix: "from the chains' outputs to the plant's inputs",
  sensorMatrix: "from the measurements to the chains' inputs",
};

const blockName = (block: Block): string =>
  block.type === 'free' ? `free-${block.order}` : block.type;

export function chainSummary(settings: ChainSettings | undefined): string[] {
  if (!settings) return [];
  const entries = settings.entries.flatMap((entry) => {
    const parameters = namedSections(settings, entry)
      .flat()
      .flatMap((section) => Object.values(section.parameters));
    const width = largest([20, ...parameters.map(({ name }) => name.length)]);
    const place =
      settings.entries.length > 1 ? ` from input ${entry.input} to output ${entry.output}` : '';
    return [
      '',
      `Chain${place}: ${entry.blocks.map(blockName).join(' × ')}`,
      ...parameters.map(({ name, value = NaN, unit }) =>
        `  ${name.padEnd(width)} ${figure(value, DIGITS)} ${unit}`.trimEnd(),
      ),
    ];
  });
  const matrices = MATRIX_NAMES.flatMap((name) => {
    const rows = (settings[name]?.values ?? []).map((row) =>
      row.map((value) => figure(value, DIGITS).padStart(COLUMN_WIDTH)).join(''),
    );
    return rows.length > 0 ? ['', `${name}, ${MATRIX_TITLES[name]}`, ...rows] : [];
  });
  return [...entries, ...matrices];
}
