// The form of a purified-output design, whose gains are a list.
import { range } from '../../../../src/base/numbers.ts';
import { MOST_STEPS, MOST_TAPS } from '../../../../src/uncertain/purified/settings.ts';
import {
  amount,
  choice,
  count,
  text,
  timeLimit,
  type Form,
  type FormField,
  type Layout,
  type Section,
} from './field.ts';
import { feedback, flag, looseMatrix, numbers, words } from './notations.ts';

const GAIN_PATH = /^gains\.(\d+)\.(.*)$/;

/** A form has one gain at least. */
const gainCount = (form: Form): number =>
  1 + Math.max(0, ...Object.keys(form).map((path) => Number(GAIN_PATH.exec(path)?.[1] ?? 0)));

export const withNewGain = (form: Form): Form => ({
  ...form,
  [`gains.${gainCount(form)}.kind`]: 'peak-to-peak',
});

export const withoutGain = (form: Form, place: number): Form =>
  Object.fromEntries(
    Object.entries(form).flatMap(([path, value]) => {
      const match = GAIN_PATH.exec(path);
      if (!match || Number(match[1]) < place) return [[path, value]];
      return Number(match[1]) === place
        ? []
        : [[`gains.${Number(match[1]) - 1}.${match[2]}`, value]];
    }),
  );

const peakFields = [
  choice('from', 'From', [
    ['disturbance', 'Disturbance'],
    ['initial-state', 'Initial state'],
  ]),
  count('horizon', 'Horizon, in steps', [1, MOST_STEPS], { placeholder: 'All' }),
];

const bandFields = [
  choice('norm', 'Norm', [
    ['largest-entry', 'Largest entry'],
    ['singular-value', 'Singular value'],
  ]),
  choice('method', 'Method', [
    ['grid', 'Adaptive grid'],
    ['exact', 'Exact SDP'],
  ]),
  text('bandHz', 'Band, in Hz', numbers, { placeholder: '0, Nyquist' }),
];

function gainSection(form: Form, place: number): Section {
  const fields = [
    choice('kind', 'Kind', [
      ['peak-to-peak', 'Peak to peak'],
      ['h-infinity', 'H∞'],
    ]),
    ...(form[`gains.${place}.kind`] === 'h-infinity' ? bandFields : peakFields),
    choice('to', 'To', [
      ['state', 'State'],
      ['control', 'Control'],
    ]),
    amount('weight', 'Weight'),
    amount('atMost', 'At most'),
    text('fromWeights', 'Size of each input', numbers, { placeholder: 'All 1' }),
    text('toWeights', 'Factor on each output', numbers, { placeholder: 'All 1' }),
    text('name', 'Name', words),
  ];
  return {
    title: `Gain ${place + 1}`,
    fields: fields.map((field) => ({ ...field, path: `gains.${place}.${field.path}` })),
  };
}

function lawFields(kind: string | undefined): FormField[] {
  const taps = (name: string, label: string, isRequired = true): FormField =>
    count(`law.${name}`, label, [1, MOST_TAPS], {
      isRequired,
      placeholder: isRequired ? '' : 'All',
    });
  if (kind === 'finite-horizon') return [taps('steps', 'Steps'), taps('order', 'Order', false)];
  const start = kind === 'nearly-time-invariant' ? [taps('startSteps', 'Start steps')] : [];
  return [taps('order', 'Order'), ...start];
}

export const purifiedLayout = (form: Form): Layout => ({
  problem: [
    {
      title: 'Plant',
      hint: 'x⁺ = A·x + B·u + R·d and y = C·x + D·d, with a row to a line.',
      fields: [
        ...['A', 'B', 'R', 'C', 'D'].map((name) =>
          text(`plant.${name}`, name, looseMatrix, { rows: 1, isRequired: name !== 'D' }),
        ),
        text('feedback', 'Stabilizing feedback', feedback, {
          rows: 1,
          hint: 'The K of u = K·y + w, or "observer". Without it, an unstable plant gets an observer.',
        }),
        amount('plant.Ts', 'Sample time', { unit: 's', isRequired: true, placeholder: '' }),
        choice(
          'plant.continuous',
          'The matrices give',
          [
            ['false', 'The next state'],
            ['true', 'dx/dt'],
          ],
          { notation: flag },
        ),
      ],
    },
  ],
  gains: range(gainCount(form)).map((place) => gainSection(form, place)),
  settings: [
    {
      title: 'Law',
      fields: [
        choice('law.kind', 'Kind of law', [
          ['time-invariant', 'Time-invariant'],
          ['nearly-time-invariant', 'Nearly invariant'],
          ['finite-horizon', 'Finite horizon'],
        ]),
        ...lawFields(form['law.kind']),
        timeLimit,
      ],
    },
  ],
});
