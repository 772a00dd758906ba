import { readdirSync, readFileSync } from 'node:fs';

const FOLDER = new URL('../../resources/examples/', import.meta.url);
const notch = { zeroHz: 1, zeroDamping: 0.1, poleHz: 1, poleDamping: 0.5 };
const pid = { kp: 1, ki: 1, kd: 1, lowPassHz: 9, lowPassDamping: 0.7, notches: [notch] };
const source = { file: 'Axis.CSV', table: { frequencyUnit: 'kHz', variable: 'Frf' } };
const entries = [{ output: 1, input: 1, blocks: [{ type: 'lead-lag', zeroHz: 3 }] }];
const design = {
  kind: 'design',
  plants: [{ ...source, fit: { order: 4 } }],
  goals: { bandwidthHz: 'max', problem: 'four-block', peaks: [{ hz: 50, db: 6 }] },
  limits: { bounds: [{ response: 'KS', points: [{ hz: 1, db: 2 }] }] },
  structure: {
    kind: 'chain',
    diagonal: [{ type: 'notch', ...notch }],
    actuatorMatrix: { values: 'identity' },
    set: { 'notch1.zeroHz': 77 },
  },
  target: { sampleRateHz: 4000, discretization: 'tustin' },
  export: { targets: ['matlab', 'python'], name: 'Report' },
  errorSpectra: { disturbance: { file: 'd.csv', at: 'input' } },
  start: { pid: [pid], locked: ['kp'] },
};
const certify = { kind: 'certify', plants: [source], method: 'dual-sos' };

export const examples = readdirSync(FOLDER)
  .filter((name) => /\.(design|estimate)\.json$/.test(name))
  .map((name) => [name, JSON.parse(readFileSync(new URL(name, FOLDER), 'utf8'))]);

/** The kinds and unions that no bundled example shows. */
export const samples = [
  design,
  { kind: 'synth', plant: source, order: 'full', start: { chain: { kind: 'chain', entries } } },
  { kind: 'compare', plant: source, order: 2, methods: ['simplex'] },
  { kind: 'fit', plant: source },
  { kind: 'analyze', plant: source },
  { kind: 'excite', signal: 'multisine', sampleRateHz: 100, bandHz: [1, 9], amplitude: 1 },
  { kind: 'sweep', plants: [source], orders: [1, 2], objective: 'hinf' },
  { kind: 'reduce', model: source, order: 1, method: 'balanced' },
  { kind: 'optimality', plant: source, controller: source },
  { ...certify, around: source },
  { ...certify, around: { pid: [pid] } },
  { ...certify, around: { chain: { kind: 'chain', entries } } },
  { kind: 'check', certificate: { file: 'c.json' } },
  {
    kind: 'polynomial',
    variables: [{ name: 'X', low: -1, high: 1 }],
    minimize: 'X^2',
    constraints: [{ nonNegative: 'X' }, { nonPositive: [['X']] }, { zero: 'X' }],
  },
  { kind: 'verify', controller: source, plants: [source], time: { step: 1 } },
  { kind: 'export', controller: source, export: { targets: 'all' } },
  { kind: 'sdp', problem: { file: 'p.dat-s' } },
].map((each) => [each.kind, { version: 1, ...each }]);

/** Each key, and a copy of the whole in which `change` has given it a new key and value. */
export function* changedFields(value, change) {
  if (typeof value !== 'object' || value === null) return;
  for (const [key, item] of Object.entries(value)) {
    // These hold the user's own names.
    const inner = ['set', 'ranges'].includes(key) ? [] : changedFields(item, change);
    for (const [field, changed] of inner)
      yield [
        field,
        Array.isArray(value) ? value.with(+key, changed) : { ...value, [key]: changed },
      ];
    const entry = Array.isArray(value) ? undefined : change(key, item);
    if (!entry) continue;
    const fields = Object.entries(value).map((each) => (each[0] === key ? entry : each));
    yield [[key, item], Object.fromEntries(fields)];
  }
}

/** With its last letter doubled. */
export const misspelt = (word) => word + word.at(-1);
