// Every command, declared once with its schema. The window's types follow from here.
import type { z } from 'zod';
import { certifyingCommands } from './certifying.ts';
import { designFileCommands } from './design-files.ts';
import { editingCommands } from './editing.ts';
import { errorSpectraCommands } from './error-spectra.ts';
import { exportCommands } from './exporting.ts';
import { generalizedCommands } from './generalized.ts';
import { historyCommands } from './history.ts';
import { importingCommands } from './importing.ts';
import { optimalityCommands } from './optimality.ts';
import { orderCommands } from './orders.ts';
import { programCommands } from './programs.ts';
import { projectCommands } from './projects.ts';
import { reducingCommands } from './reducing.ts';
import { readingCommands } from './reading.ts';
import { recordCommands } from './records.ts';
import { solvingCommands } from './solving.ts';
import { uncertainCommands } from './uncertain.ts';

export const commands = {
  ...projectCommands,
  ...importingCommands,
  ...readingCommands,
  ...recordCommands,
  ...editingCommands,
  ...solvingCommands,
  ...historyCommands,
  ...exportCommands,
  ...programCommands,
  ...orderCommands,
  ...reducingCommands,
  ...generalizedCommands,
  ...optimalityCommands,
  ...errorSpectraCommands,
  ...certifyingCommands,
  ...uncertainCommands,
  ...designFileCommands,
};

export type CommandName = keyof typeof commands;
export type CommandInput<Name extends CommandName> = z.input<(typeof commands)[Name]['input']>;
export type CommandOutput<Name extends CommandName> = Awaited<
  ReturnType<(typeof commands)[Name]['run']>
>;
