import { Option } from 'commander';
import { objectiveNames, type ObjectiveName } from '../synthesize/objectives.ts';

export interface ObjectiveFlags {
  readonly objective?: ObjectiveName;
}

export const objectiveOption = (): Option =>
  new Option(
    '--objective <norm>',
    "minimize the loop's peak over frequency, or its rms (default: hinf)",
  ).choices(objectiveNames);
