import { expect, it } from 'vitest';
import { voiceCoils } from '../../bench/disk-drive.ts';
import { parseModel } from '../../src/formats/model-json.ts';
import { discretize } from '../../src/lti/discretize.ts';
import { hinfNorm } from '../../src/lti/hinf-norm.ts';
import { feedback, series } from '../../src/lti/interconnect.ts';
import { parseDesignFile } from '../../src/workflow/design-file.ts';
import { runDesignFile } from '../../src/workflow/run.ts';
import { outsidePath } from '../support/outside.ts';
import { tf } from '../support/plants.ts';

it('one controller keeps 6 dB on the disk drive, hot and cold, with its modes folded back', (context) => {
  const models = voiceCoils(outsidePath(context, 'measured/disk-drive/modes.csv'));
  const design = {
    version: 1,
    kind: 'design',
    plants: Object.keys(models).map((file) => ({ file })),
    goals: { bandwidthHz: 1200 },
    limits: { maxSensitivityDb: 6 },
    structure: { kind: 'pid', notches: 1 },
    target: { sampleRateHz: 50400 },
  };
  const result = runDesignFile(parseDesignFile(design, 'The design'), {
    readFile: (file) => Buffer.from(JSON.stringify(models[file])),
  });
  expect(result.status).toBe('ok');
  const K = parseModel(result.discrete, 'The result').system;
  for (const [name, model] of Object.entries(models)) {
    const held = discretize(parseModel(model, name).system, K.Ts, { method: 'zoh' });
    const S = feedback(tf([1], [1], K.Ts), series(K, tf([1], [1, 0], K.Ts), held));
    expect(20 * Math.log10(hinfNorm(S).norm)).toBeLessThanOrEqual(6);
  }
});
