// What stands in for a case's fit while tuning is on the lines alone.
import { sketchResponse, type Sketch } from '../identify/sketch.ts';
import type { FrequencyResponse } from '../lti/frequency-response.ts';
import type { PlantSource } from '../workflow/design-file.ts';
import { failureOf, type Failure } from '../workflow/failure.ts';
import { fingerprint } from './lineage.ts';

const lastSketches = new WeakMap<FrequencyResponse, { key: string; sketch: Sketch | Failure }>();

/** A response's last one is remembered, since every change asks for it again. */
export function sketchOf(response: FrequencyResponse, fit: PlantSource['fit']): Sketch | Failure {
  const [key, last] = [fingerprint(fit), lastSketches.get(response)];
  if (last?.key === key) return last.sketch;
  let sketch: Sketch | Failure;
  try {
    sketch = sketchResponse(response, fit);
  } catch (error) {
    sketch = failureOf(error);
  }
  lastSketches.set(response, { key, sketch });
  return sketch;
}
