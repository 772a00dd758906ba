// Messages from the core name command-line flags. These tables give the control that stands for each.
import type { StepName } from '../../src/service/protocol.ts';

/** The control's id is the flag's name unless it is given. `panel` is the title of a folded one that holds it. */
export type FlagControls = readonly (readonly [
  flag: string,
  step: StepName,
  invitation: string,
  place?: { readonly id?: string; readonly panel?: string },
])[];

export const usualControls: FlagControls = [
  ['columns', 'data', 'Choose the columns'],
  ['form', 'data', 'Choose what the values are'],
  ['frequency-unit', 'data', 'Set the frequency unit'],
  ['magnitude-unit', 'data', 'Set the magnitude unit'],
  ['phase-unit', 'data', 'Set the phase unit'],
  ['decimal-mark', 'data', 'Set the decimal mark'],
  ['variable', 'data', 'Choose the variable'],
  ['frequency-variable', 'data', 'Choose the frequencies'],
  ['entry', 'data', 'Choose the entry'],
  ['band', 'model', 'Set the band'],
  ['unstable', 'model', 'Allow unstable poles'],
  ['extra-delay', 'export', 'Set the extra delay'],
  ['fit-order', 'model', "Change the fit's order"],
  ['no-fit', 'goals', 'Choose what is tuned on', { id: 'direct', panel: 'Problem' }],
  ['direct', 'goals', 'Choose what is tuned on', { panel: 'Problem' }],
  ['objective', 'goals', 'Choose the objective', { panel: 'Problem' }],
  [
    'integrator',
    'goals',
    'Change the integral action',
    { id: 'integral-action', panel: 'Problem' },
  ],
  ['min-decay', 'goals', 'Change the decay rate', { id: 'minDecayRate', panel: 'Hard limits' }],
  ['pid', 'controller', 'Choose the structure', { id: 'structure' }],
  ['method', 'controller', 'Choose the method'],
  ['decouple', 'controller', 'Change the decoupling'],
  ['discretization', 'export', 'Choose the method'],
  ['precision', 'export', 'Choose the precision'],
  ['word-length', 'export', 'Choose the word length'],
  ['error-range', 'export', 'Set the largest error'],
  ['command-range', 'export', 'Set the largest command'],
];

export const synthesisControls: FlagControls = [
  ['order', 'synthesis', 'Choose the kind of controller', { id: 'structure' }],
  ['method', 'synthesis', 'Choose the method'],
  ['stable', 'synthesis', 'Allow an unstable controller'],
  ['allow-unstable', 'synthesis', 'Allow an unstable controller', { id: 'stable' }],
  ['decouple', 'synthesis', 'Change the decoupling'],
];

export const reductionControls: FlagControls = [
  ['order', 'orders', 'Change the order'],
  ['method', 'orders', 'Choose the method'],
  ['truncate', 'orders', 'Keep the gain at high frequencies'],
  ['remove-unstable', 'orders', 'Remove the unstable modes'],
  ['output-weight', 'orders', 'Choose a weight'],
  ['plant', 'orders', 'Choose another weight', { id: 'output-weight' }],
];

export const certifyControls: FlagControls = [
  ['vary', 'certify', 'Choose the parameters'],
  ['range', 'certify', 'Change the ranges', { id: 'region-size' }],
  ['method', 'certify', 'Choose the method'],
  ['degree', 'certify', 'Set the degree'],
  ['time-limit', 'certify', 'Set the time limit'],
];
