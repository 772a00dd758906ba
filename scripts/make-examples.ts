// Writes the bundled examples' responses, records and models. All are simulated.
import { writeBeltDrive, writeWaferStage } from './examples/records.ts';
import { writeLinearAxis, writePlanarStage } from './examples/responses.ts';
import { writeSuspension } from './examples/suspension.ts';

writeLinearAxis();
writePlanarStage();
writeBeltDrive();
writeWaferStage();
writeSuspension();
