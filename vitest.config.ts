import { defineConfig } from 'vitest/config';

/** The files that `npm test` leaves to `npm run test:long`, to stay under ten minutes on two cores. */
const long = [
  'app/{certify,identify,synthesis,tuning,uncertain}',
  'certify/bounds',
  'cli/{certify,orders,robust}',
  'formats/fuzz*',
  'identify/several-axes',
  'outside/**/*',
  'project/crash',
  'service/{certify,records,structures,workflow}',
  'shell/package',
  'uncertain/purified-paper',
].map((name) => `test/${name}.test.ts`);
const installed = ['test/package/**/*.test.ts'];

export default defineConfig({
  test: {
    maxWorkers: 2,
    testTimeout: 120_000,
    hookTimeout: 120_000,
    projects: [
      { name: 'quick', include: ['test/**/*.test.ts'], exclude: [...long, ...installed] },
      { name: 'long', include: long },
      { name: 'package', include: installed, hookTimeout: 900_000 },
      {
        name: 'electron',
        include: ['test/app/journey.test.ts'],
        env: { LOOPWRIGHT_SHELL: 'electron' },
      },
    ].map((test) => ({ extends: true, test })),
  },
});
