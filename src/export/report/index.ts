// The design report: one page with no scripts and nothing to fetch.
import { counted } from '../../base/phrases.ts';
import { examineAll } from '../../verify/examined-loop.ts';
import { curvesOf } from '../../verify/loop-curves.ts';
import type { Loop } from '../../verify/loop.ts';
import { marginColumn } from '../../verify/margin-table.ts';
import { poleMap } from '../../verify/pole-map.ts';
import type { Simulation } from '../../verify/time/simulate.ts';
import { conventions } from '../about.ts';
import type { ExportCheck } from '../checked-export.ts';
import { recheckTable } from '../recheck-table.ts';
import type { ExportedFile, ExportJob } from '../target.ts';
import { controllerSection } from './controller.ts';
import { loopSection, marginsSection, polesSection } from './frequency.ts';
import { list, markup, section, table, type Content } from './html.ts';
import { spectraSection, type ReportedSpectra } from './spectra.ts';
import { STYLE } from './style.ts';
import { timeSection } from './time.ts';

export const REPORT_FILE = 'report.html';

export interface Reported {
  readonly job: ExportJob;
  readonly loop: Loop;
  readonly check: ExportCheck;
  /** Both are absent where there is no plant. */
  readonly simulation?: Simulation;
  readonly spectra?: ReportedSpectra;
  /** What was asked and what was reached, as lines. */
  readonly goals: readonly string[];
  readonly warnings: readonly string[];
  readonly remarks: readonly string[];
}

function loopSections({ job, loop, simulation, spectra }: Reported): Content {
  if (loop.cases.length === 0) return controllerSection(job);
  const examined = examineAll(loop);
  return [
    marginsSection(examined.map(marginColumn)),
    controllerSection(job),
    loopSection(examined.map(curvesOf)),
    polesSection(poleMap(loop)),
    simulation && timeSection(simulation, job),
    spectra && spectraSection(spectra),
  ];
}

export function report(reported: Reported): ExportedFile {
  const { job, check, goals, warnings, remarks } = reported;
  const title = `${job.name ?? 'Controller'}: design report`;
  const size = `The controller has ${counted(job.discrete.A.rows, 'state')}.`;
  const { markup: text } = markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title><style>${{ markup: STYLE }}</style></head>
<body><main><h1>${title}</h1>
${list('facts', [...job.notes, ...goals])}${list('facts', [size, ...conventions(job)])}
${list('warnings', [...new Set(warnings)])}
${
  check.targets.length > 0 &&
  section(
    'Export',
    table(
      'Rechecked with the rounded coefficients, on the worst case and axis',
      recheckTable(check),
    ),
  )
}
${loopSections(reported)}
${remarks.length > 0 && section('Remarks', list('remarks', remarks))}
</main></body></html>
`;
  return { name: REPORT_FILE, text };
}
