import type { ReactNode } from 'react';
import { figure } from '../../../../src/base/phrases.ts';
import { elementCount } from '../../../../src/formats/variables/naming.ts';
import type { Recording } from '../../../../src/project/workspace.ts';
import { SelectField } from '../../../ui/choice.tsx';
import { Panel } from '../../../ui/layout.tsx';
import { NumberField } from '../../../ui/number-field.tsx';
import { positive } from '../../../ui/rules.ts';
import { changeRecording, type RecordingProps } from './recording.ts';
import { isLongEnough, realArrays, type ListedFile } from './selectors.ts';

type Clock = Pick<Recording, 'sampleRateHz' | 'sampleTime' | 'time' | 'timeUnit'>;

const NO_CLOCK: Clock = {
  sampleRateHz: undefined,
  sampleTime: undefined,
  time: undefined,
  timeUnit: undefined,
};

function clocksIn(files: readonly ListedFile[]): (readonly [Clock, string])[] {
  const named = (isWanted: (shape: readonly number[]) => boolean): string[] => [
    ...new Set(realArrays(files, isWanted).map(({ name }) => name)),
  ];
  return [
    ...named((shape) => elementCount(shape) === 1).flatMap((name) => [
      [{ sampleRateHz: name }, `${name}, a rate`] as const,
      [{ sampleTime: name }, `${name}, a sample time`] as const,
    ]),
    ...named(isLongEnough).map((time) => [{ time }, `${time}, time stamps`] as const),
  ];
}

/** `foundHz` is the rate that follows from the present settings. */
export function TimePanel(
  props: RecordingProps & { files: readonly ListedFile[]; foundHz?: number | null },
): ReactNode {
  const { place, recording, files, foundHz } = props;
  const { sampleRateHz, sampleTime, time, timeUnit } = recording;
  const set = (clock: Clock): Promise<unknown> =>
    changeRecording('Change the time base', place, { ...NO_CLOCK, ...clock });
  const typedHz = typeof sampleRateHz === 'number' ? sampleRateHz : undefined;
  const clocks = clocksIn(files);
  const chosen = clocks.find(
    ([clock]) =>
      clock.sampleRateHz === sampleRateHz && clock.sampleTime === sampleTime && clock.time === time,
  );
  return (
    <Panel title="Time base">
      <NumberField
        id="sample-rate"
        label="Sample rate"
        unit="Hz"
        digits={10}
        value={typedHz}
        placeholder={foundHz ? figure(foundHz, 7) : 'Unknown'}
        rule={positive}
        onCommit={(hz) => set({ sampleRateHz: hz })}
        onClear={() => set(NO_CLOCK)}
      />
      <SelectField
        id="time"
        label="Taken from"
        value={chosen?.[0] ?? NO_CLOCK}
        options={[[NO_CLOCK, typedHz ? 'As typed' : 'Auto'], ...clocks]}
        onChange={set}
      />
      {time !== undefined && (
        <SelectField<Clock['timeUnit']>
          id="time-unit"
          label="Time unit"
          value={timeUnit}
          options={[
            [undefined, 'Auto'],
            ['s', 's'],
            ['ms', 'ms'],
            ['us', 'µs'],
            ['ns', 'ns'],
          ]}
          onChange={(unit) => set({ time, timeUnit: unit })}
        />
      )}
    </Panel>
  );
}
