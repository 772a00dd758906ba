import { describe, expect, it } from 'vitest';
import { logSpaced, range } from '../../src/base/numbers.ts';
import { readResponseTable } from '../../src/formats/response-table.ts';
import { expectClose, refusal } from './support.ts';

const read = (text, options?) => readResponseTable(text, 'f', options);

/** The lag gain/(1 + j·f/10)², and each way to list it. */
const HZ = logSpaced(1, 1000, 40);
const lag = (gain) =>
  HZ.map((hz) => {
    const [abs, rad] = [gain / (1 + (hz / 10) ** 2), -2 * Math.atan(hz / 10)];
    const [re, im] = [abs * Math.cos(rad), abs * Math.sin(rad)];
    const [dB, deg] = [20 * Math.log10(abs), (rad * 180) / Math.PI];
    return {
      hz,
      khz: hz / 1e3,
      mhz: hz / 1e6,
      w: 2 * Math.PI * hz,
      re,
      im,
      abs,
      rad,
      dB,
      deg,
      x: 7,
    };
  });
const table = (header, keys, gain = 2) =>
  [
    header,
    ...lag(gain).map((point) =>
      keys
        .split(' ')
        .map((key) => point[key])
        .join(','),
    ),
  ].join('\n');

function expectLag({ response }, gain = 2) {
  expectClose(response.frequencyHz, HZ);
  expectClose(
    response.values,
    lag(gain).flatMap(({ re, im }) => [re, im]),
  );
}

describe('names and units', () => {
  it.each([
    ['Frequency (Hz),Magnitude (dB),Phase (°)', 'hz dB deg'],
    ['freq_khz,mag_abs,phase_rad', 'khz abs rad'],
    ['freqHz,magDb,phaseDeg', 'hz dB deg'],
    ['Phase [deg],ω [rad/s],|G| [m/N]', 'deg w abs'],
    ['omega_rad_s,real,imaginary', 'w re im'],
    ['f/MHz,Magnitude (rad/s/A),Angle (radians)', 'mhz abs rad'],
    ['Frequency (rad/sec),Magnitude (dB re 1 m/N),Phase (degrees)', 'w dB deg'],
    ['Frequenz [Hz],Realteil,Imaginärteil', 'hz re im'],
    ['Frequency,Magnitude,Phase\nrad/s,dB,rad', 'w dB rad'],
    ['Hz,dB,deg', 'hz dB deg'],
    ['Frequency (Hz),Real,Imag,Magnitude,Phase', 'hz re im abs deg'],
    ['Frequency (Hz),Magnitude std,Magnitude (dB),Phase (deg)', 'hz x dB deg'],
    ['Frequency (Hz),Real G22,Imag G22', 'hz re im'],
  ])('reads %j as stated', (header, keys) => {
    const result = read(table(header, keys));
    expectLag(result);
    expect(result.warnings).toEqual([]);
  });

  it.each([
    ['Frequency,Real,Imag', 'hz re im', /frequency in Hz.*--frequency-unit/],
    ['omega,Real,Imag', 'w re im', /frequency in rad\/s/],
    ['Hz,Magnitude,Phase (deg)', 'hz dB deg', /magnitude in dB.*--magnitude-unit/],
    ['Hz,Magnitude,Phase (deg)', 'hz abs deg', /magnitude in abs/],
    ['Hz,Magnitude (dB),Phase', 'hz dB deg', /phase in deg.*--phase-unit/],
    ['Hz,Magnitude (dB),Phase', 'hz dB rad', /phase in rad/],
    ['Bandwidth (Hz),Frequency,Real,Imag', 'x hz re im', /but not column 1/],
    ['Hz,A gain (dB),B gain (dB),B phase (deg)', 'hz x dB deg', /but not column 2/],
    ['', 'hz re im', /to be real-imag/],
    ['', 'hz dB deg', /to be magnitude-phase/],
    ['', 'hz abs deg', /magnitude in abs/],
  ])('reports its guess for %j over %s', (header, keys, warning) => {
    const result = read(table(header, keys));
    expectLag(result);
    expect(result.warnings).toContainEqual(expect.stringMatching(warning));
  });

  it.each([1e-6, 1e-2, 100, 1e5])('knows unnamed real and imaginary parts at gain %d', (gain) =>
    expectLag(read(table('', 'hz re im', gain)), gain),
  );

  it.each([
    ['', 'hz abs rad', '--form', { form: 'magnitude-phase' }],
    ['', 'x hz re im', '--columns', { columns: [2, 3, 4] }],
    ['time,u,y', 'hz re im', '--columns', { columns: [1, 2, 3] }],
    ['Hz,Re A,Im A,Re B,Im B', 'hz x x re im', '--columns 1,4,5', { columns: [1, 4, 5] }],
    ['Hz,Re,Im,Re,Im', 'hz x x re im', '--columns', { columns: [1, 4, 5] }],
    ['Frequency (1/s),Re,Im', 'w re im', '--frequency-unit', { frequencyUnit: 'rad/s' }],
  ])('asks about %j over %s', (header, keys, flag, options) => {
    expect(refusal(() => read(table(header, keys)))).toContain(flag);
    expectLag(read(table(header, keys), options));
  });

  it('lets an option overrule the header, and says so', () => {
    const result = read(table('Hz,Re,Im', 'w re im'), { frequencyUnit: 'rad/s' });
    expectLag(result);
    expect(result.warnings).toEqual([expect.stringMatching(/as --frequency-unit says/)]);
  });

  it.each([
    ['Hz,Magnitude,deg\n1,40,0\n2,20,0', {}, /--magnitude-unit dB or abs/],
    ['Hz,dB,Phase\n1,0,-1\n2,0,-20', {}, /--phase-unit deg or rad/],
    ['Frequency (mHz),Re,Im\n1,2,3', {}, /not known/],
    ['Frequency (rpm),Re,Im\n1,2,3', {}, /not known/],
    ['Hz,dB,Phase (mrad)\n1,2,3', {}, /not known/],
    ['Hz,dB,Phase lag (deg)\n1,2,3', {}, /sign reversed/],
    ['Hz,Re (x1e-6),Im (x1e-6)\n1,2,3', {}, /scale factor/],
    ['Hz,Magnitude (abs),deg\n1,-2,3', {}, /line 2, column 2.*--magnitude-unit/],
    ['Hz,dB,deg\n1,1e5,3', {}, /line 2, column 2.*--magnitude-unit/],
    ['Hz,dB,deg\n1,2,3', { form: 'real-imag' }, /does not name one pair of real and imag/],
    ['Hz,Re,Im\n1,2,3', { columns: [1, 3, 2] }, /column 3 \("Im"\) in the place of real/],
    ['Hz,Re,Im\n1,2,3', { columns: [1, 2, 4] }, /has 3 columns, not 4/],
    ['Hz,Re,Im\n1,2,3', { columns: [1, 2, 2] }, /different columns/],
  ])('refuses %j with %j', (text, options, message) =>
    expect(refusal(() => read(text, options))).toMatch(message),
  );
});

describe('response matrices', () => {
  const entries = [
    [2, 1],
    [1, 3],
    [1, 1],
    [2, 3],
    [1, 2],
    [2, 2],
  ];

  it.each([
    ['Real G12', (part, i, j) => `${part} G${i}${j}`, ','],
    ['Real G12 between spaces', (part, i, j) => `${part} G${i}${j}`, ' '],
    ['G12 Real between spaces', (part, i, j) => `G${i}${j} ${part}`, ' '],
    ['RealG12', (part, i, j) => `${part}G${i}${j}`, ','],
    ['H_1_2_Real', (part, i, j) => `H_${i}_${j}_${part}`, ','],
    ['Real(G(1,2))', (part, i, j) => `${part}(G(${i},${j}))`, ','],
    ['Real in2 to out1', (part, i, j) => `${part} in${j} to out${i}`, ';'],
    ['Real G12 (x/Fy)', (part, i, j) => `${part} G${i}${j} (${'xy'[i - 1]}/F${'xyz'[j - 1]})`, ','],
  ])('places entries named like %s', (_, nameOf, separator) => {
    const columns = [
      ['Frequency (Hz)', 5],
      ...entries.map(([i, j]) => [nameOf('Imag', i, j), -10 * i - j]),
      ...entries.toReversed().map(([i, j]) => [nameOf('Real', i, j), 10 * i + j]),
    ];
    const text = [0, 1].map((k) => columns.map((column) => column[k]).join(separator)).join('\n');
    const { response, warnings } = read(text);
    expect([response.outputs, response.inputs, warnings]).toEqual([2, 3, []]);
    expect([...response.values]).toEqual([11, 12, 13, 21, 22, 23].flatMap((v) => [v, -v]));
  });

  it.each([
    ['Re G11,Im G11,Re G22,Im G22', /lacks .* output 1 from input 2/],
    ['Re G11,Im G11,Re G12,x', /column 4 \("Re G12"\) has no single partner/],
    ['Re G11,Im G12,x,y', /does not name one pair/],
    ['Re G00,Im G00,Re G01,Im G01', /counts from 0/],
    ['Re G11,Im G11,Re S12,Im S12', /several responses/],
    ['G11 dB,G11 deg,G12 dB,G12 rad', /differ in unit/],
  ])('refuses %s', (names, message) =>
    expect(refusal(() => read(`Hz,${names}\n1,2,3,4,5`))).toMatch(message),
  );

  it('reads 50,000 points of a 6×6 response', () => {
    const labels = range(36).map((k) => `G${Math.floor(k / 6) + 1}${(k % 6) + 1}`);
    const header = `Hz,${labels.map((label) => `Re ${label},Im ${label}`)}`;
    const cells = range(72).map((k) => k + 0.5);
    const { response } = read([header, ...range(50_000).map((k) => `${k},${cells}`)].join('\n'));
    expect(response.frequencyHz.length).toBe(50_000);
    expect([...response.values.subarray(-72)]).toEqual(cells);
  });
});

describe('the frequency axis', () => {
  it('sorts, keeps 0 Hz, and averages repeats as complex numbers', () => {
    const { response, warnings } = read('Hz,abs,deg\n2,1,170\n0,3,0\n2,1,-170\n1,2,90\n');
    expect([...response.frequencyHz]).toEqual([0, 1, 2]);
    expectClose(response.values, [3, 0, 0, 2, -Math.cos(Math.PI / 18), 0]);
    expect(warnings[0]).toMatch(/averaged .* 2 Hz on line 2 and line 4/);
  });

  it('averages two sweeps, but not two different responses', () => {
    const stacked = (gain) => table('Hz,Re,Im', 'hz re im') + table('', 'hz re im', gain);
    expectLag(read(stacked(2.2)), 2.1);
    expect(refusal(() => read(stacked(-5)))).toMatch(/quite different values/);
  });
});
