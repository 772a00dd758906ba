// The controller as a Python module that needs only the standard library.
import { inDouble, sectionRow } from './in-double.ts';
import { realize, type Realization } from './realization.ts';
import { aboutLines, fileText, inLines } from './script-text.ts';
import type { ExportJob, Signal, Target } from './target.ts';
import { selfTestTolerance, testVectors } from './test-vectors.ts';

const NUMBERS_PER_LINE = 6;

/** It comes first, so that no comment with the user's text can be taken for an encoding line. */
const DOCSTRING = `"""A discrete controller. Run this file to test it.

    running = Controller()
    running.reset(errors, commands)  # Optional: take over without a bump.
    commands = running.step(errors)  # Once per sample.

Each argument has one number per signal. A lone number will do for one signal.
"""`;

const CODE = `

def _signals(values, count):
    values = [float(value) for value in values] if _is_sequence(values) else [float(values)]
    if len(values) != count or not all(map(math.isfinite, values)):
        raise ValueError("expected %d finite number(s), not %r" % (count, values))
    return values


def _is_sequence(values):
    try:
        iter(values)
    except TypeError:
        return False
    return True


def _dot(row, values):
    return sum(factor * value for factor, value in zip(row, values))


class Controller:
    """One running copy of the controller. It starts at rest."""

    def __init__(self):
        self.reset()

    def reset(self, error=None, command=None):
        """Loads the states as if the error had stood for long, with the integrators making up
        the command. Without arguments it puts the controller at rest."""
        error = [0.0] * INPUTS if error is None else _signals(error, INPUTS)
        missing = [0.0] * OUTPUTS if command is None else _signals(command, OUTPUTS)
        self._states = []
        for i, j, gain, sections in CASCADES:
            x = gain * error[j]
            states = []
            for origin, b0, b1, b2, a1, a2 in sections:
                if origin == 0:
                    y = (b0 + b1 + b2) / (1 + a1 + a2) * x
                    states.append([y - b0 * x, b2 * x - a2 * y])
                else:
                    y = (b1 / a1 if a2 == 0 else b2 / a2) * x
                    states.append([y - b0 * x, a1 * y - b1 * x])
                x = y
            self._states.append(states)
            missing[i] -= x
        self._shared = [_dot(row, missing) for row in RESTART]

    def step(self, error):
        """Takes one sample of the errors, and returns the list of commands."""
        error = _signals(error, INPUTS)
        shared = self._shared
        wanted = [0.0] * OUTPUTS
        for (i, j, gain, sections), states in zip(CASCADES, self._states):
            x = gain * error[j]
            for (origin, b0, b1, b2, a1, a2), s in zip(sections, states):
                y = b0 * x + s[0]
                s[0] = origin * s[0] + (b1 * x - a1 * y + s[1])
                s[1] = origin * s[1] + (b2 * x - a2 * y)
                x = y
            wanted[i] += x
        wanted = [total + _dot(row, shared) for total, row in zip(wanted, SHARED_C)]
        command = wanted
        if LIMITS is not None:
            command = [min(max(u, low), high) for u, (low, high) in zip(wanted, LIMITS)]
        self._shared = list(shared)
        for k in range(len(shared)):
            change = _dot(SHARED_B[k], error) + _dot(SHARED_A[k], shared)
            # A state stands still while it would push a command further past its limit.
            if not any((w - u) * c[k] * change > 0 for w, u, c in zip(wanted, command, SHARED_C)):
                self._shared[k] += change
        return command


def self_test():
    """Whether the test errors give the test commands."""
    running = Controller()
    return all(
        abs(got - expected) <= tolerance
        for error, commands in zip(TEST_ERRORS, TEST_COMMANDS)
        for got, expected, tolerance in zip(running.step(error), commands, TEST_TOLERANCES)
    )


if __name__ == "__main__":
    if not self_test():
        raise SystemExit("The self-test FAILED.")
    print("The self-test passed.")`;

/** Python reads a whole number as an exact integer, which its digits need not be. */
const literal = (value: number): string => String(value).replace(/^-?\d+$/, '$&.0');

const list = (values: readonly number[]): string =>
  `[${inLines(values.map(literal), NUMBERS_PER_LINE).join(',\n     ')}]`;

const table = (name: string, rows: readonly (readonly number[])[]): string =>
  rows.length === 0
    ? `${name} = []`
    : [`${name} = [`, ...rows.map((row) => `    ${list(row)},`), ']'].join('\n');

function quoted(text: string): string {
  const escaped = (character: string): string =>
    `\\U${(character.codePointAt(0) ?? 0).toString(16).padStart(8, '0')}`;
  return `"${text.replace(/["\\]/g, '\\$&').replace(/[^ -~]/gu, escaped)}"`;
}

const labels = (side: string, signals: readonly Signal[]): string[] => [
  `${side}_NAMES = [${signals.map(({ name }) => quoted(name)).join(', ')}]`,
  `${side}_UNITS = [${signals.map(({ unit }) => quoted(unit)).join(', ')}]`,
];

function constants(job: ExportJob, realization: Realization): string[] {
  const { inputs, outputs, cascades, shared, restart } = realization;
  const { errors, commands, peaks } = testVectors(job, realization);
  return [
    `SAMPLE_TIME = ${literal(job.discrete.Ts)}`,
    `INPUTS = ${inputs}`,
    `OUTPUTS = ${outputs}`,
    ...labels('ERROR', job.errors),
    ...labels('COMMAND', job.commands),
    '# The lowest and highest value of each command.',
    job.limits ? table('LIMITS', job.limits) : 'LIMITS = None',
    '',
    '# For analysis, without the limits: command = C x + D error, then x = A x + B error.',
    ...(['A', 'B', 'C', 'D'] as const).map((key) => table(key, job.discrete[key].toRows())),
    '',
    '# The same controller as it runs. A cascade is (command, error, gain, sections). A section is',
    '# [origin, b0, b1, b2, a1, a2] for (b0 + b1/q + b2/q^2) / (1 + a1/q + a2/q^2), q = z - origin.',
    '# Origin 1 is the delta form: such a row is NOT a usual biquad.',
    'CASCADES = [',
    ...cascades.flatMap(({ output, input, gain, sections }) => [
      `    (${output}, ${input}, ${literal(gain)}, [`,
      ...sections.map((section) => `        ${list(sectionRow(section))},`),
      '    ]),',
    ]),
    ']',
    '# The integrators, beside the cascades: command += C x, then x += A x + B error.',
    ...(['A', 'B', 'C'] as const).map((key) => table(`SHARED_${key}`, shared[key].toRows())),
    '# From a command to the integrators that hold it.',
    table('RESTART', restart.toRows()),
    '',
    table('TEST_ERRORS', errors),
    table('TEST_COMMANDS', commands),
    `TEST_TOLERANCES = ${list(peaks.map((peak) => selfTestTolerance.double * peak))}`,
  ];
}

export const pythonTarget: Target = {
  fileNames: ['controller.py'],
  build(job) {
    const realization = realize(job.discrete);
    const implementation = inDouble(realization);
    const text = fileText(
      DOCSTRING,
      aboutLines(job, implementation, '#'),
      '\nimport math\n',
      constants(job, realization),
      CODE,
    );
    return { ...implementation, files: [{ name: 'controller.py', text }] };
  },
};
