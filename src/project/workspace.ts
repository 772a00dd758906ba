// What the user is working on: a design file in the making. A field added later needs a default here.
import { z } from 'zod';
import { exportSettingsSchema } from '../export/settings.ts';
import { exciteSettingsSchema } from '../identify/excite/settings.ts';
import { namedSettings } from '../specify/chain/schema.ts';
import { usualRequirements } from '../verify/requirements.ts';
import { timeSettingsSchema } from '../verify/time/settings.ts';
import {
  goalsSchema,
  plantSourceSchema,
  seedSchema,
  structureSchema,
  targetSchema,
  type Source,
} from '../workflow/design-file.ts';
import { sourceSchema } from '../workflow/source.ts';
import { errorSpectraSchema } from '../workflow/error-spectra/settings.ts';
import { estimateSettingsSchema, recordSourceSchema } from '../workflow/records/settings.ts';
import { aimsSchema, plainAims } from './aims.ts';
import { loopQuestionSchema, studyFormsSchema } from './uncertain.ts';

const MAX_NOTE_LENGTH = 100_000;

/** Time records, and how to estimate a response from them: an `estimate` design file in the making. */
export const recordingSchema = estimateSettingsSchema.extend({
  records: z.array(recordSourceSchema).min(1),
  controller: sourceSchema.optional(),
});
export type Recording = z.output<typeof recordingSchema>;

const fields = z.strictObject({
  /**
   * The cases of the plant. One is fitted once the user has confirmed how its file is read. With a
   * `recording`, the file is the response that was last estimated, and before that the first record.
   */
  plants: z.array(
    plantSourceSchema.extend({ confirmed: z.boolean(), recording: recordingSchema.optional() }),
  ),
  /** The signal for the next experiment, once it has been changed. */
  excitation: exciteSettingsSchema.nullable(),
  /** `null` follows the suggestion. */
  goals: goalsSchema.nullable(),
  ...aimsSchema.shape,
  target: targetSchema.nullable(),
  structure: structureSchema,
  seed: seedSchema,
  /** Names of a PID's or a chain's parameters. */
  locked: z.array(z.string()),
  bounds: namedSettings.bounds.unwrap(),
  requirements: z.strictObject({
    phaseMarginDegrees: z.number().min(0),
    gainMarginDb: z.number().min(0),
    sensitivityPeakDb: z.number().min(0),
  }),
  exporting: exportSettingsSchema,
  /** Of the simulation in Verify. */
  time: timeSettingsSchema,
  errorSpectra: errorSpectraSchema,
  /** For the Synthesis step, which the fields above play no part in, but for the seed. */
  generalizedPlant: sourceSchema.nullable(),
  /** Further cases of it. */
  otherGeneralizedPlants: z.array(sourceSchema),
  /** These three are for the Uncertainty step. */
  loopQuestion: loopQuestionSchema,
  studyForms: studyFormsSchema,
  /** The limits and names of a purified-output law's signals, which are not those of the steps' plant. */
  lawExporting: exportSettingsSchema,
  /** The run whose controller is shown, verified and exported. */
  controllerRun: z.int().nullable(),
  notes: z.string().max(MAX_NOTE_LENGTH),
});

export const workspaceChangeSchema = fields.partial();
export type Workspace = z.output<typeof fields>;
export type WorkspacePlant = Workspace['plants'][number];

export const recordingFiles = ({ records, controller }: Recording): Source[] =>
  controller ? [...records, controller] : records;

export const filesOf = (plant: WorkspacePlant): Source[] => [
  plant,
  ...(plant.recording ? recordingFiles(plant.recording) : []),
];

export const emptyWorkspace: Workspace = {
  plants: [],
  excitation: null,
  goals: null,
  ...plainAims,
  target: null,
  structure: { kind: 'pid', notches: 1 },
  seed: 1,
  locked: [],
  bounds: {},
  requirements: usualRequirements,
  exporting: {},
  time: {},
  errorSpectra: {},
  generalizedPlant: null,
  otherGeneralizedPlants: [],
  loopQuestion: {},
  studyForms: {},
  lawExporting: {},
  controllerRun: null,
  notes: '',
};

export const annotationSchema = z.strictObject({
  name: z.string().max(200).default(''),
  note: z.string().max(MAX_NOTE_LENGTH).default(''),
});
export type Annotation = z.output<typeof annotationSchema>;
