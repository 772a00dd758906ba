// The forms of the three studies over a set of parameters.
import { limits } from '../../../../src/base/limits.ts';
import type { Options } from '../../../ui/choice.tsx';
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
import * as notations from './notations.ts';

const ENTRIES =
  'A row to a line, with commas between its entries. An entry may be an expression in the parameters.';

export const shapes = [
  ['box', 'Box'],
  ['ball', 'Ball'],
] as const;

export const questions = [
  ['stability', 'Stable throughout?'],
  ['range', 'Largest range'],
  ['gain', 'Worst gain'],
] as const;

const relaxations: Options<string> = [
  ['direct', 'Direct'],
  ['s-procedure', 'S-procedure'],
];

const degree = (path: string, label: string, hint?: string): FormField =>
  count(path, label, [0, limits.exponent], { hint });

const formulas = (path: string, label: string, extras?: Partial<FormField>): FormField =>
  text(path, label, notations.formulaMatrix, { rows: 2, ...extras });

const set = (mayMove: boolean): Section => ({
  title: 'Uncertain parameters',
  fields: [
    text('parameters', 'Parameters', notations.parameters(mayMove), {
      ...{ isRequired: true, rows: 2, placeholder: 'a from -1 to 1' },
      hint: `One to a line.${mayMove ? ' One that moves ends in "rate 0.1", per second, or in "rate any".' : ''}`,
    }),
    choice('shape', 'Shape', shapes, { hint: 'A ball touches the ends of each range.' }),
    text('constraints', 'Constraints', notations.constraints, {
      rows: 1,
      hint: 'One to a line, with <=, >= or =. A matrix is [1, a; a, 1] >= 0.',
    }),
    text('vertices', 'Vertices', notations.matrix, {
      rows: 1,
      hint: 'One to a line. The set is cut down to their convex hull.',
    }),
  ],
});

export const robustLayout = (form: Form): Layout => ({
  problem: [
    {
      title: 'System',
      hint: `${ENTRIES} A gain needs B and C.`,
      fields: [
        formulas('system.A', 'A', { isRequired: true, placeholder: '0, 1\n-1 - a/2, -0.1' }),
        ...['B', 'C', 'D'].map((name) => formulas(`system.${name}`, name, { rows: 1 })),
        amount('system.Ts', 'Sample time', { unit: 's', placeholder: 'Continuous' }),
      ],
    },
    set(true),
  ],
  settings: [
    {
      title: 'Proof',
      fields: [
        choice('question', 'Question', questions),
        ...(form.question === 'range'
          ? [
              text('rateFactors', 'Further multiples of the rates', notations.numbers, {
                hint: 'For the curve of range against rate.',
              }),
            ]
          : []),
        choice('method', 'Method', [['', 'Automatic'], ...relaxations]),
        degree('degree', 'Degree'),
        degree('lyapunovDegree', 'Lyapunov degree'),
        timeLimit,
      ],
    },
  ],
});

export const sdpLayout = (): Layout => ({
  problem: [
    {
      title: 'Program',
      hint: 'The cost and the matrices are affine in the unknowns.',
      fields: [
        text('unknowns', 'Unknowns', notations.names, { isRequired: true, placeholder: 'y' }),
        text('minimize', 'Minimize', notations.formula, { isRequired: true, placeholder: 'y' }),
        text('positive', 'Positive definite', notations.formulaMatrices, {
          ...{ isRequired: true, rows: 3, placeholder: 'y, a\na, y' },
          hint: `${ENTRIES} An empty line starts the next matrix.`,
        }),
      ],
    },
    set(false),
  ],
  settings: [
    {
      title: 'Proof',
      fields: [choice('method', 'Method', relaxations), degree('degree', 'Degree'), timeLimit],
    },
  ],
});

export const lqLayout = (): Layout => ({
  problem: [
    {
      title: 'System, in discrete time',
      hint: ENTRIES,
      fields: [
        formulas('system.A', 'A', { isRequired: true, placeholder: '0.9 + a/5' }),
        formulas('system.B', 'B', { isRequired: true, placeholder: '1' }),
        formulas('system.C', 'C', { hint: 'Without it, the state is measured.' }),
        amount('system.Ts', 'Sample time', { unit: 's' }),
        formulas('gain', 'Given gain', {
          hint: 'For u = K·y: the gain to bound, or to start from.',
        }),
      ],
    },
    set(false),
    {
      title: 'Cost',
      fields: [
        formulas('Q', 'Q', { rows: 1, placeholder: 'Identity' }),
        text('R', 'R', notations.matrix, { rows: 1, placeholder: 'Identity' }),
        text('X0', 'X0', notations.matrix, {
          rows: 1,
          placeholder: 'Identity',
          hint: 'The covariance of the first state.',
        }),
        text('weighting', 'Weighting', notations.formula, {
          placeholder: '1',
          hint: 'How much each point of the set counts.',
        }),
      ],
    },
  ],
  settings: [
    {
      title: 'Design',
      fields: [
        choice('method', 'Method', [
          ['descent', 'Descent'],
          ['algorithm-1', 'Algorithm 1'],
          ['exact', 'Exact'],
          ['bound', 'Bound only'],
        ]),
        degree('gainDegree', 'Gain degree', 'Above 0, the gain is scheduled.'),
        text('scheduledOn', 'Scheduled on', notations.names, { placeholder: 'All parameters' }),
        degree('lyapunovDegree', 'Lyapunov degree'),
        timeLimit,
      ],
    },
  ],
});
