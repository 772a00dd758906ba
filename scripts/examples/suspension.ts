import { modelToJson, parseModel } from '../../src/formats/model-json.ts';
import { sampledModel } from '../../src/verify/held-plant.ts';
import { writeLines } from './files.ts';

/** From a voice coil's force to the velocity of 40 kg on a soft mount, behind a hold and one sample of computation. */
export function writeSuspension(): void {
  const Ts = 1e-3;
  const mode = (hz: number, damping: number, share: number): string =>
    `${share / 40}*s/(s^2 + 4*pi*${damping * hz}*s + (2*pi*${hz})^2)`;
  const tf = [mode(3.5, 0.04, 1), mode(140, 0.02, 0.15), mode(260, 0.02, -0.08)].join(' + ');
  const system = sampledModel(parseModel({ tf, delay: 1.5 * Ts }, 'The suspension'), Ts);
  const model = {
    description: 'Simulated model: active-suspension',
    ...modelToJson({ system, delay: null }),
  };
  writeLines('active-suspension.model.json', [JSON.stringify(model)]);
}
