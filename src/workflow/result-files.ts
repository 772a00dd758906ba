// The files that follow from a result alone.
import { figure } from '../base/phrases.ts';
import { exportC } from '../export/c/index.ts';
import { parseModel } from '../formats/model-json.ts';
import { baseName } from '../formats/variables/naming.ts';
import { isDiscrete } from '../lti/state-space.ts';
import { certificateFiles, certifyFiles } from './certify/files.ts';
import { compareFiles } from './compare.ts';
import { errorSpectraTables } from './error-spectra/outputs.ts';
import { estimateFiles } from './estimate.ts';
import { excitationFiles } from './excite.ts';
import { sweepFiles } from './sweep.ts';
import { timeFiles } from './time-result.ts';
import { purifiedFiles } from './uncertain/purified.ts';
import { robustLqFiles } from './uncertain/robust-lq.ts';
import { frequencyFiles } from './verify-frequency.ts';
import {
  jsonFile,
  type DesignResult,
  type RunResult,
  type SynthResult,
  type TextFile,
} from './results.ts';

/** The plain C code, for a caller that has only the result. */
function codeFiles({ gamma, objective, margins, cases, discrete }: DesignResult): TextFile[] {
  const notes = [
    `Plant: ${cases.map(({ name }) => baseName(name)).join(', ')}`,
    `Design: ${objective === 'h2' ? 'H2 norm' : 'gamma'} ${figure(gamma ?? Infinity, 5)}, sensitivity peak ${figure(margins.sensitivityPeakDb, 3)} dB`,
  ];
  const { system } = parseModel(discrete, 'The discrete controller');
  return isDiscrete(system) ? exportC(system, { notes }) : [];
}

/** All but the code. */
export function designFiles(result: DesignResult): TextFile[] {
  const { cases, controller, discrete, plants = [] } = result;
  return [
    jsonFile('controller.json', controller),
    jsonFile('discrete.json', discrete),
    ...plants.map((plant, k) =>
      jsonFile(plants.length > 1 ? `plant-${k + 1}.json` : 'plant.json', plant),
    ),
    ...cases.flatMap(({ bandHz, model }, k) =>
      bandHz ? jsonFile(cases.length > 1 ? `model-${k + 1}.json` : 'model.json', model) : [],
    ),
    ...chainFiles(result),
  ];
}

const chainFiles = ({ chain }: DesignResult | SynthResult): TextFile[] =>
  chain ? [jsonFile('structure.json', chain)] : [];

/** What a result leaves behind: nothing unless its status is `ok`. */
export function resultFiles(result: RunResult): TextFile[] {
  if (result.status !== 'ok') return [];
  switch (result.kind) {
    case 'design':
      return [...codeFiles(result), ...designFiles(result)];
    case 'synth':
      return [jsonFile('controller.json', result.controller), ...chainFiles(result)];
    case 'fit':
      return [jsonFile('model.json', result.model)];
    case 'certify':
      return certifyFiles(result);
    case 'polynomial':
    case 'robust':
    case 'robust-sdp':
      return certificateFiles(result.certificate);
    case 'robust-lq':
      return robustLqFiles(result);
    case 'purified':
      return purifiedFiles(result);
    case 'analyze':
    case 'check':
    case 'export':
      return [];
    case 'verify':
      return [
        ...frequencyFiles(result.frequency),
        ...timeFiles(result.time),
        ...errorSpectraTables(result.errorSpectra),
      ];
    case 'estimate':
      return estimateFiles(result);
    case 'optimality':
      return result.improvement ? [jsonFile('improved.json', result.improvement.controller)] : [];
    case 'excite':
      return excitationFiles(result);
    case 'compare':
      return compareFiles(result);
    case 'sweep':
      return sweepFiles(result);
    case 'reduce':
      return [jsonFile('reduced.json', result.reduced)];
  }
}
