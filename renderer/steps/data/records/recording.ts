import type { Recording } from '../../../../src/project/workspace.ts';
import type { FlagControls } from '../../../ui/flag-controls.ts';
import { editPlant } from '../cases-panel.tsx';

export interface RecordingProps {
  readonly place: number;
  readonly recording: Recording;
}

export const changeRecording = (
  label: string,
  place: number,
  changes: Partial<Recording> | ((recording: Recording) => Partial<Recording>),
): Promise<boolean> =>
  editPlant(label, place, ({ recording }) => ({
    recording: recording && {
      ...recording,
      ...(typeof changes === 'function' ? changes(recording) : changes),
    },
  }));

/** Without the averaging, which does not bear on the signals. */
export function signalSettings(recording: Recording): Recording {
  const {
    records,
    controller,
    input,
    output,
    excitation,
    sampleRateHz,
    sampleTime,
    time,
    timeUnit,
  } = recording;
  return {
    records,
    controller,
    input,
    output,
    excitation,
    sampleRateHz,
    sampleTime,
    time,
    timeUnit,
  };
}

export const recordControls: FlagControls = [
  ['input', 'data', 'Choose the input'],
  ['output', 'data', 'Choose the output'],
  ['excitation', 'data', 'Choose the excitation'],
  ['controller', 'data', 'Give the controller'],
  ['variable', 'data', 'Choose the variable'],
  ['sample-rate', 'data', 'Set the sample rate'],
  ['time', 'data', 'Choose the time stamps'],
  ['time-unit', 'data', 'Set the time unit'],
  ['decimal-mark', 'data', 'Set the decimal mark'],
  ['method', 'data', 'Choose the method'],
  ['segment', 'data', 'Set the segment'],
  ['period', 'data', 'Set the period'],
  ['skip', 'data', 'Set what to skip'],
  ['detrend', 'data', 'Choose the trend'],
  ['band', 'data', 'Set the band'],
];
