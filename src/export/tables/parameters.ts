// The parameters of a PID or a chain, as one would type them into a drive.
import { toRadPerSecond } from '../../base/numbers.ts';
import type { Block, ChainSettings } from '../../specify/chain/schema.ts';
import type { PidSettings } from '../../specify/pid-settings.ts';
import type { ExportJob } from '../target.ts';

const NOTCH = 'q(zeroHz, zeroDamping) / q(poleHz, poleDamping)';
const FORMULAS: Record<Block['type'], string> = {
  gain: 'gain',
  pi: 'kp + ki/s in parallel form, or K*(1 + 1/(Ti*s)) in standard form',
  pid: 'kp + ki/s + kd*s/(1 + s/w(derivativeFilterHz)) in parallel form, or K*(1 + 1/(Ti*s) + Td*s/(1 + s*Td/N)) in standard form. Without derivativeFilterHz and N the derivative has no filter of its own',
  'lead-lag': '(1 + s/w(zeroHz)) / (1 + s/w(poleHz))',
  notch: NOTCH,
  'inverse-notch': NOTCH,
  'low-pass': '1 / q(hz, damping)',
  'low-pass-1': '1 / (1 + s/w(hz))',
  free: 'the product of sections (b0 + b1*r + b2*r^2) / q(poleHz, poleDamping) with r = s/w(poleHz). The last of an odd order is (b0 + b1*r) / (1 + r)',
  integrator: '1/s',
  'nyquist-zero': '(z + 1) / (2*z)',
  model: 'the model that parameters.json holds',
};

const UNITS: Partial<Record<string, string>> = {
  ...{ gain: 'command/error', kp: 'command/error', K: 'command/error' },
  ...{ ki: 'command/(error*s)', kd: 'command*s/error', Ti: 's', Td: 's' },
};

const chainOfPids = (axes: readonly PidSettings[]): ChainSettings => ({
  kind: 'chain',
  entries: axes.map(
    ({ kp, ki, kd, derivativeFilterHz, lowPassHz, lowPassDamping, notches }, k) => ({
      ...{ output: k + 1, input: k + 1 },
      blocks: [
        { type: 'pid', kp, ki, kd, derivativeFilterHz: derivativeFilterHz ?? undefined },
        { type: 'low-pass', hz: lowPassHz, damping: lowPassDamping },
        ...notches.map((notch) => ({ type: 'notch' as const, ...notch })),
      ],
    }),
  ),
});

/** A block without a proportional gain has none; a missing term leaves out its parameter. */
function standardForm(block: Block): Record<string, number> | undefined {
  if ((block.type !== 'pi' && block.type !== 'pid') || !block.kp) return undefined;
  const { kp, ki } = block;
  const { kd = 0, derivativeFilterHz = 0 } = block.type === 'pid' ? block : {};
  return {
    K: kp,
    ...(ki ? { Ti: kp / ki } : {}),
    ...(kd ? { Td: kd / kp } : {}),
    ...(kd && derivativeFilterHz ? { N: (kd / kp) * toRadPerSecond(derivativeFilterHz) } : {}),
  };
}

type Cell = string | number;

function blockRows(block: Block): Cell[][] {
  const rows = (form: string, values: object, prefix = ''): Cell[][] =>
    Object.entries(values).flatMap(([key, value]: [string, unknown]) =>
      typeof value === 'number'
        ? [[form, prefix + key, value, UNITS[key] ?? (/hz$/i.test(key) ? 'Hz' : '')]]
        : [],
    );
  const sections = block.type === 'free' ? (block.sections ?? []) : [];
  const all = [
    ...rows(block.type === 'pi' || block.type === 'pid' ? 'parallel' : '', block),
    ...rows('standard', standardForm(block) ?? {}),
    ...sections.flatMap((section, k) => rows('', section, `section${k + 1}.`)),
  ];
  return all.length > 0 ? all : [['', '', '', '']];
}

export interface ParameterTable {
  readonly remarks: string[];
  readonly rows: Cell[][];
  readonly json: object;
}

/** None for a controller that is neither a PID nor a chain. A chain goes first, since it has the matrices. */
export function parameterTable({ pid, chain }: ExportJob): ParameterTable | undefined {
  const settings = chain ?? (pid && chainOfPids(pid));
  if (!settings) return undefined;
  const { entries } = settings;
  const matrices = (['sensorMatrix', 'actuatorMatrix'] as const).flatMap((name) => {
    const values = settings[name]?.values;
    return values ? [[name, values] as const] : [];
  });
  const types = new Set(entries.flatMap(({ blocks }) => blocks.map(({ type }) => type)));
  return {
    remarks: [
      'These are the continuous parameters. A drive discretizes them in its own way: only the sections are rechecked.',
      'Each path is the product of its blocks, with w(f) = 2*pi*f and q(f, d) = 1 + 2*d*s/w(f) + (s/w(f))^2.',
      ...[...types].map((type) => `${type}: ${FORMULAS[type]}.`),
      ...(matrices.length > 0
        ? [
            'The errors pass sensorMatrix, then the paths, then actuatorMatrix. A matrix that is not listed is the identity.',
          ]
        : []),
    ],
    rows: [
      ['output', 'input', 'block', 'type', 'form', 'parameter', 'value', 'unit'],
      ...entries.flatMap(({ output, input, blocks }) =>
        blocks.flatMap((block, k) =>
          blockRows(block).map((row) => [output, input, k + 1, block.type, ...row]),
        ),
      ),
      ...matrices.flatMap(([name, values]) =>
        values.flatMap((row, i) =>
          row.map((value, j) => [i + 1, j + 1, '', name, '', 'entry', value, '']),
        ),
      ),
    ],
    json: {
      paths: entries.map(({ blocks, ...path }) => ({
        ...path,
        blocks: blocks.map((block) => ({ ...block, standard: standardForm(block) })),
      })),
      ...Object.fromEntries(matrices),
    },
  };
}
