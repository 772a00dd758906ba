// The expected checksums and values come from SciPy 1.10 (`loadmat`, also run on the subsystem block)
// and, for version 7.3, from h5py 3.7.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { prepareMat } from '../../src/formats/mat/index.ts';
import { modelResponse } from '../../src/lti/sweep.ts';
import { byName } from '../formats/mat/support.ts';
import { expectClose } from '../formats/support.ts';
import { outsidePath } from '../support/outside.ts';

async function open(context, name) {
  const bytes = readFileSync(outsidePath(context, name));
  await prepareMat(bytes);
  return byName(bytes);
}

const checksum = (parts) =>
  parts
    .reduce((hash, part) => hash.update(part), createHash('sha256'))
    .digest('hex')
    .slice(0, 16);

describe('MAT-files from MATLAB and dSPACE', () => {
  it.for([
    ['measured/grenoble-suspension/data_prim2.mat', 3, '608f68f8455bd9da'],
    ['measured/grenoble-suspension/data_sec2.mat', 3, '29ad49df491b0e0a'],
    ['measured/grenoble-suspension/landau_model_sec.mat', 3, '0af73bf5a5fbba9e'],
    ['measured/linear-guide/exp1.mat', 36, 'aa8a8532be5e2a76'],
    ['measured/motor-bench/20160829_ident.mat', 0, 'e3b0c44298fc1c14'],
    ['measured/motor-bench/MultisineTypeA.mat', 22, '77914fe76d7efcc9'],
    ['measured/two-mass-rig/closed-loop.mat', 17, 'a3012fe4348e8e95'],
    ['instruments/v73.mat', 33, 'a23bb470bf12f819'],
  ])('reads every name, size and number of %s', async ([file, count, expected], context) => {
    const arrays = Object.values(await open(context, file))
      .filter(({ kind }) => kind === 'array')
      .sort((a, b) => (a.name < b.name ? -1 : 1));
    const parts = arrays.flatMap(({ name, shape, read }) => {
      const { real, imag } = read();
      return [`${name} ${shape.join('x')}`, real, imag ?? ''];
    });
    expect([arrays.length, checksum(parts)]).toEqual([count, expected]);
  });

  it.for([
    [
      'Pv',
      'f1990e2f508062db',
      [-0.005146576384040825, 0.011801514531914628, -0.0005484086902860532, -0.000723007919889493],
    ],
    [
      'Pp',
      '59e9880395f88b19',
      [1.878269373725048e-5, 8.191030715201099e-6, -1.1507028434500187e-6, 8.728195389357763e-7],
    ],
  ])(
    'reads the frd and zpk %s, and doubts the label Hz',
    async ([name, data, at100Hz], context) => {
      const found = await open(context, 'measured/motor-bench/20160829_ident.mat');
      const { model } = found[`mdl.${name}`].read();
      expectClose([...modelResponse(model, [100]).values], at100Hz, 1e-9);

      const frd = found[`frf.${name}`];
      const { response, warnings } = frd.read();
      expect(frd.description).toBe('frd, frequencies in Hz');
      expect(checksum([response.frequencyHz, response.values])).toBe(data);
      expect(warnings.join()).toMatch(new RegExp(`mdl.${name} fits only.*--frequency-unit rad/s`));
      const { frequencyHz } = frd.read('rad/s').response;
      expectClose([frequencyHz[0], frequencyHz.at(-1)], [0.1, 1000]);
    },
  );

  it('reads a tf, a string and texts', async (context) => {
    const { BA } = await open(context, 'measured/motor-bench/MultisineTypeA.mat');
    expect(BA.read().model.system.D.toRows()).toEqual([[1]]);
    const rig = await open(context, 'measured/two-mass-rig/closed-loop.mat');
    expect(rig['Data.FileName'].text).toHaveLength(80);
    const recent = await open(context, 'instruments/v73.mat');
    expect(recent['data.cell_char_{2,3}'].text).toBe('Adams');
  });

  it("gives dSPACE's channels their names and sample time", async (context) => {
    const input = (await open(context, 'measured/linear-guide/exp1.mat'))['exp1.Y(3).Data'];
    expect(input.description).toBe('input (V)');
    expect(input.sampleTime).toBeCloseTo(1e-3, 6);
  });
});
