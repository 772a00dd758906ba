// `npm run bench` runs every suite; `npm run bench -- numerics` runs the one named.
import { cpus } from 'node:os';
import { usesFusedMultiplyAdd } from '../src/kernels/runtime.ts';
import { benchAppRecords } from './app-records.ts';
import { benchApp } from './app.ts';
import { benchCertificates } from './certificates.ts';
import { benchChains } from './chains.ts';
import { benchCommands } from './commands.ts';
import { benchFitting } from './fitting.ts';
import { benchGrowth, growthParts } from './growth.ts';
import { benchLimits } from './limits.ts';
import { benchMethods, comparedPlants } from './methods.ts';
import { benchNumerics } from './numerics.ts';
import { benchOrders } from './orders.ts';
import { benchRecords } from './records.ts';
import { benchSdplib } from './sdplib.ts';
import { benchThreads } from './threads.ts';
import { benchCompleib, benchSizes, benchStage } from './tuning.ts';
import { benchUncertain } from './uncertain.ts';

const suites: Record<string, () => void | Promise<void>> = {
  numerics: benchNumerics,
  commands: benchCommands,
  stage: benchStage,
  compleib: benchCompleib,
  sizes: benchSizes,
  chains: benchChains,
  threads: benchThreads,
  fitting: benchFitting,
  records: benchRecords,
  orders: benchOrders,
  limits: benchLimits,
  growth: benchGrowth,
  methods: benchMethods,
  sdplib: benchSdplib,
  certificates: benchCertificates,
  uncertain: benchUncertain,
  app: benchApp,
  'app-records': benchAppRecords,
};

const asked = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(suites);
// Parts of a suite, which run only when named.
for (const plant of comparedPlants) suites[`methods:${plant.name}`] = () => benchMethods([plant]);
for (const [name, part] of Object.entries(growthParts))
  suites[`growth:${name}`] = () => benchGrowth([part]);
const unknown = asked.find((name) => !Object.hasOwn(suites, name));
if (unknown)
  throw new Error(`There is no suite "${unknown}": choose from ${Object.keys(suites).join(', ')}.`);

console.log(
  `${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node}, ${usesFusedMultiplyAdd ? 'fused' : 'plain'} kernels\n`,
);
for (const name of asked) await suites[name]();
