import { readFileSync } from 'node:fs';

/** The voice coil of Atsumi's benchmark as model files: nominal, hot and cold. */
export function voiceCoils(modesPath: string): Record<string, object> {
  const rows = readFileSync(modesPath, 'utf8')
    .split('\n')
    .map((line) => line.split(','));
  const at = (stiffening: number, dampening: number): object => ({
    gain: 3.7976e7,
    modes: rows
      .filter(([actuator]) => actuator === 'vcm')
      .map(([, hz, gain, damping]) => ({
        hz: stiffening * Number(hz),
        gain: Number(gain),
        damping: dampening * Number(damping),
      })),
  });
  return { 'nominal.json': at(1, 1), 'hot.json': at(0.96, 1.2), 'cold.json': at(1.04, 0.8) };
}
