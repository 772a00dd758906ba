import { range } from '../base/numbers.ts';
import type { DataFile } from '../formats/data-file.ts';
import { describeVariables, type VariablePreview } from '../formats/read-data-file.ts';
import type { Input } from '../formats/input.ts';
import { modelToJson, type ModelJson } from '../formats/model-json.ts';
import type { TableLayout } from '../formats/response-table.ts';
import { responseEntry } from '../lti/frequency-response.ts';
import { disturbanceCount, errorCount } from '../lti/generalized-plant.ts';
import { inputCount, outputCount, stateCount, type SampleTime } from '../lti/state-space.ts';

export type Inspection = { readonly warnings: string[] } & (
  | {
      readonly kind: 'response';
      readonly frequencyHz: number[];
      /** By output, input and point. */
      readonly real: number[][][];
      readonly imag: number[][][];
      readonly layout: TableLayout | null;
    }
  | {
      readonly kind: 'model';
      readonly states: number;
      readonly outputs: number;
      readonly inputs: number;
      readonly model: ModelJson;
    }
  | {
      readonly kind: 'variables';
      readonly format: DataFile['format'];
      readonly variables: VariablePreview[];
    }
  | {
      readonly kind: 'plant';
      readonly states: number;
      readonly disturbances: number;
      readonly controls: number;
      readonly errors: number;
      readonly measurements: number;
      readonly Ts: SampleTime;
    }
);

/** How a file was read, as plain data. */
export function inspect(input: Input): Inspection {
  if (input.kind === 'response') {
    const { response, layout, warnings } = input;
    const frequencyHz = Array.from(response.frequencyHz);
    const part = (name: 're' | 'im'): number[][][] =>
      range(response.outputs).map((i) =>
        range(response.inputs).map((j) =>
          frequencyHz.map((_, k) => responseEntry(response, k, i, j)[name]),
        ),
      );
    return { kind: 'response', frequencyHz, real: part('re'), imag: part('im'), layout, warnings };
  }
  if (input.kind === 'model') {
    const { system } = input.model;
    const sizes = {
      states: stateCount(system),
      outputs: outputCount(system),
      inputs: inputCount(system),
    };
    return { kind: 'model', ...sizes, model: modelToJson(input.model), warnings: input.warnings };
  }
  const { plant } = input;
  return {
    kind: 'plant',
    states: stateCount(plant.system),
    disturbances: disturbanceCount(plant),
    controls: plant.controls,
    errors: errorCount(plant),
    measurements: plant.measurements,
    Ts: plant.system.Ts,
    warnings: input.warnings,
  };
}

/** All that a file holds, for choosing from. */
export const inspectVariables = (file: DataFile): Inspection => ({
  kind: 'variables',
  format: file.format,
  variables: describeVariables(file),
  warnings: [...file.warnings],
});
