// The `certify` kind of design file.
import { InputError } from '../../base/errors.ts';
import type { Monitor } from '../../base/monitor.ts';
import { finiteOrNull } from '../../base/numbers.ts';
import { boundGamma, forecast, type BoundStep } from '../../certify/bound.ts';
import type { Certificate, LoopProblem, Parameter } from '../../certify/checker/certificate.ts';
import { withStableTurns, withUsedLines } from '../../certify/lines.ts';
import { gammaMap, type GammaMap } from '../../certify/map.ts';
import { meaningOf, type Standing } from '../../certify/meaning.ts';
import type { CertifyMethod } from '../../certify/methods.ts';
import { regionOf, type Tunable } from '../../certify/ranges.ts';
import type { Subject, Values } from '../../certify/subject.ts';
import type { Input } from '../../formats/input.ts';
import type { ModelJson } from '../../formats/model-json.ts';
import type { ChainSettings } from '../../specify/chain/schema.ts';
import { withChainParameters } from '../../specify/chain/settings.ts';
import { withPidParameters } from '../../specify/pid-parameters.ts';
import type { PidSettings } from '../../specify/pid-settings.ts';
import { servoProblem } from '../design.ts';
import type { DesignFileOf, Source } from '../design-file.ts';
import { numericGoals } from '../numeric-goals.ts';
import type { PlantCase } from '../plant-case.ts';
import { systemToJson } from '../results.ts';
import { spectrumWeights } from '../spectra/spectrum-weights.ts';
import { requireSteerable } from '../steering.ts';
import { sealed } from './certificate-file.ts';
import { givenController } from './given.ts';
import { plantSetting } from './plant-setting.ts';
import { servoSetting } from './servo-setting.ts';
import type { GivenController, Setting } from './setting.ts';

export interface CertifyResult extends Standing {
  readonly kind: 'certify';
  /** `planned` has only the plan and the parameters. */
  readonly status: 'ok' | 'planned' | 'not-proven';
  readonly message: string | null;
  /** The lower bound. */
  readonly value: number | null;
  /** γ over the bound, less 1. */
  readonly gap: number | null;
  readonly meaning: string;
  readonly method: CertifyMethod;
  /** The size and the likely time. */
  readonly plan: string;
  /** `servo` for u = K·(r − y), as `design` gives it; `plant` for u = K·y, as `synth` does. */
  readonly loop: 'servo' | 'plant';
  readonly region: {
    readonly shape: 'box' | 'ball';
    readonly parameters: (Parameter & { unit: string; given: number; best: number | null })[];
  };
  /** Every parameter that could be varied. */
  readonly tunables: readonly Tunable[];
  /** The best in the region, with its settings where the given one had them. */
  readonly controller: ModelJson | null;
  readonly pid?: PidSettings[];
  readonly chain?: ChainSettings;
  readonly steps: (Omit<BoundStep, 'gamma'> & { gamma: number | null })[];
  readonly map?: GammaMap;
  readonly certificate: Certificate | null;
  readonly remarks: string[];
  readonly warnings: string[];
}

export interface CertifyInputs {
  readonly load: (source: Source) => Input;
  readonly cases: () => PlantCase[];
  readonly readFile: (file: string) => Uint8Array;
}

/** Of the certified bound. Where the full-order γ is zero, the Riccati search stops at about this. */
const AS_GOOD_AS_ZERO = 1e-6;
const NO_H2_NORM =
  'The H2 norm is finite only for a stable loop, and in continuous time only where D11 + D12·K·D21 is zero.';

function settingOf(
  file: DesignFileOf<'certify'>,
  around: GivenController,
  inputs: CertifyInputs,
): Setting {
  const { goals, target, objective = 'hinf' } = file;
  if (!goals && !target) {
    const plants = file.plants.map((source) => {
      const input = inputs.load(source);
      if (input.kind === 'plant') return input.plant;
      throw new InputError(
        `${source.file} is a ${input.kind}, which has no weights: give "certify" a generalized plant, or the folder that "design --out" wrote.`,
      );
    });
    return plantSetting(plants, around, objective);
  }
  if (!goals || !target)
    throw new InputError('To certify a design, give both its "goals" and its "target".');
  if (objective === 'h2')
    throw new InputError(
      "A design's H2 norm cannot be certified, only its γ: leave out --objective.",
    );
  const cases = inputs.cases();
  const structure = { kind: 'pid', notches: 0 } as const;
  const design = { ...file, kind: 'design', goals, target, structure } as const;
  const weighted = spectrumWeights(design, cases, inputs.readFile);
  const settings = {
    ...design,
    direct: file.direct === true || file.noFit === true,
    goals: numericGoals(weighted.goals),
  };
  requireSteerable(cases, settings);
  return servoSetting(servoProblem(cases, settings, {}), around);
}

export function runCertify(
  file: DesignFileOf<'certify'>,
  inputs: CertifyInputs,
  monitor: Monitor,
): CertifyResult {
  const around = givenController(file.around, inputs.readFile);
  const setting = settingOf(file, around, inputs);
  const { tunables, states, formulas } = setting.family;
  const region = regionOf(tunables, file);
  const names = region.parameters.map(({ name }) => name);
  if (file.map && names.length !== 2)
    throw new InputError(
      `A map needs two parameters, not ${names.length}: choose them with --vary.`,
    );
  const varied = tunables.filter(({ name }) => names.includes(name));
  const allValues = (values: Values): number[] =>
    tunables.map(({ name, value }) => (names.includes(name) ? values[names.indexOf(name)] : value));
  const { objective = 'hinf' } = file;
  const controller = formulas(
    tunables.map(({ name, value }) => (names.includes(name) ? name : value)),
  );
  const given = varied.map(({ value }) => value);
  const rate = (values: Values): ReturnType<Subject['rate']> => setting.rate(allValues(values));
  const givenGamma = finiteOrNull(rate(given).gamma);
  const stated: LoopProblem = { objective, region, controller, states, plants: setting.plants };
  const subject = {
    problem: givenGamma === null ? stated : withStableTurns(stated, given),
    given,
    rate,
  };

  const fullOrderBound = setting.fullOrderBound();
  const found = (file.planOnly ? forecast : boundGamma)(subject, {
    ...file,
    ...monitor,
    fullOrderBound,
  });
  const { proof, best, method, plan, tolerance } = found;
  const [lowerBound, gamma] = [proof?.lowerBound ?? null, finiteOrNull(best.gamma)];
  const standing = {
    objective,
    lowerBound,
    gamma,
    givenGamma,
    fullOrderBound:
      (fullOrderBound ?? 0) > AS_GOOD_AS_ZERO * (lowerBound ?? 0) ? fullOrderBound : null,
    tolerance,
  };
  const meaning = file.planOnly
    ? plan
    : meaningOf(standing, 'pid' in around ? 'PID' : 'controller');
  const changes = new Map(names.map((name, k) => [name, best.values[k]]));
  const isProven = proof !== undefined || file.planOnly === true;
  return {
    kind: 'certify',
    status: file.planOnly ? 'planned' : proof ? 'ok' : 'not-proven',
    message: isProven ? null : [meaning, ...found.remarks].join(' '),
    value: lowerBound,
    ...standing,
    gap: lowerBound && gamma && gamma / lowerBound - 1,
    ...{ meaning, method, plan, tunables },
    loop: file.goals ? 'servo' : 'plant',
    region: {
      shape: region.shape,
      parameters: region.parameters.map((parameter, k) => ({
        ...parameter,
        ...{
          unit: varied[k].unit,
          given: varied[k].value,
          best: gamma === null ? null : best.values[k],
        },
      })),
    },
    controller: gamma === null ? null : systemToJson(setting.controller(allValues(best.values))),
    ...(gamma !== null && 'pid' in around && { pid: withPidParameters(around.pid, changes) }),
    ...(gamma !== null &&
      'chain' in around && { chain: withChainParameters(around.chain, changes) }),
    steps: found.steps.map((step) => ({ ...step, gamma: finiteOrNull(step.gamma) })),
    ...(file.map && !file.planOnly && { map: gammaMap(subject) }),
    certificate: proof ? sealed(withUsedLines(proof)) : null,
    remarks: [
      ...setting.remarks,
      ...found.remarks,
      ...(objective === 'h2' && givenGamma === null ? [NO_H2_NORM] : []),
    ],
    warnings: setting.warnings,
  };
}
