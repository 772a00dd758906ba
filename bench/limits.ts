// Designs under hard limits, on measured lines, and for the highest bandwidth.
import { existsSync, readFileSync } from 'node:fs';
import { largest } from '../src/base/numbers.ts';
import { figure } from '../src/base/phrases.ts';
import { parseDesignFile } from '../src/workflow/design-file.ts';
import { runDesignFile } from '../src/workflow/run.ts';
import { voiceCoils } from './disk-drive.ts';
import { printTable, projectPath } from './measure.ts';

const pid = (notches: number): object => ({ kind: 'pid', notches });
const axis = {
  plants: [{ file: 'stage-x.csv' }],
  goals: { bandwidthHz: 150 },
  structure: pid(1),
  target: { sampleRateHz: 5000 },
};
const stage = {
  ...axis,
  plants: [{ file: 'stage-centre.csv' }, { file: 'stage-corner.csv' }],
  goals: {
    bandwidthHz: [150, 150, 80],
    integratorHz: [30, 30, 26.6667],
    rollOffOrder: [1, 1, 2],
    scale: [1, 4, 1],
  },
  structure: pid(2),
};

export function benchLimits(): void {
  const modes = projectPath('../shared/outside/measured/disk-drive/modes.csv');
  const coils = existsSync(modes) ? voiceCoils(modes) : undefined;
  const designs = {
    'One axis, 5 dB and 38°': {
      ...axis,
      limits: { maxSensitivityDb: 5, minPhaseMarginDegrees: 38 },
    },
    'Stage at two positions, `--direct`': { ...stage, direct: true },
    'The same, `--no-fit`': { ...stage, noFit: true },
    ...(coils && {
      'Disk drive, `--bandwidth max`': {
        plants: Object.keys(coils).map((file) => ({ file })),
        goals: { bandwidthHz: 'max' },
        limits: { maxSensitivityDb: 6 },
        structure: pid(3),
        target: { sampleRateHz: 50400 },
      },
    }),
  };
  const readFile = (file: string): Uint8Array =>
    coils && file in coils
      ? Buffer.from(JSON.stringify(coils[file]))
      : readFileSync(projectPath(`test/cases/${file}`));
  const rows = Object.entries(designs).flatMap(([name, settings]) => {
    const before = process.cpuUsage();
    const result = runDesignFile(
      parseDesignFile({ version: 1, kind: 'design', ...settings }, name),
      { readFile },
    );
    if (result.kind !== 'design') return [];
    const figures = [
      result.gamma,
      result.lowerBound,
      largest(result.cases.map(({ margins }) => margins.sensitivityPeakDb)),
      result.highestCrossoverHz ?? result.margins.axes[0].crossoverHz,
    ];
    const seconds = process.cpuUsage(before).user / 1e6;
    return [
      [
        name,
        result.status,
        ...figures.map((value) => (value === null ? 'none' : figure(value))),
        `${figure(seconds, 2)} s`,
      ],
    ];
  });
  printTable(['Design', 'Status', 'γ', 'Bound', 'Peak of S (dB)', 'Crossover (Hz)', 'CPU'], rows);
}
