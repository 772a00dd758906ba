import { fstatSync, writeFileSync } from 'node:fs';
import type { Progress } from '../base/monitor.ts';
import { figure } from '../base/phrases.ts';
import { onDisk } from '../workflow/disk.ts';
import { failureOf } from '../workflow/failure.ts';

const REDRAW_MILLISECONDS = 100;
const CLEAR_LINE = '\r\x1b[K';

/** File names and cells reach the terminal as text, never as control sequences. */
export const printable = (text: string): string => text.replace(/[^\P{Cc}\n\t]/gu, '?');

/** Into a file, Node's own stream would drop what a full disk does not take, and say nothing. */
function print(text: string): void {
  const { fd, isTTY } = process.stdout;
  if (isTTY || !(fstatSync(fd).isFile() || fstatSync(fd).isCharacterDevice())) {
    console.log(text);
    return;
  }
  try {
    onDisk('write', 'all of the output', () => writeFileSync(fd, `${text}\n`));
  } catch (error) {
    console.error(`loopwright: ${failureOf(error).message}`);
    process.exitCode = 2;
  }
}

/** A result's JSON document. JSON has no infinity, so those numbers become `null`. */
export function printJson(result: object): void {
  print(JSON.stringify({ ...result, seconds: Math.round(performance.now()) / 1000 }));
}

export function printLines(lines: readonly string[]): void {
  print(printable(lines.join('\n')));
}

export interface ProgressDisplay {
  readonly show: (progress: Progress) => void;
  readonly clear: () => void;
}

/** On a terminal one line is redrawn; in a log each stage gets a line. */
export function progressDisplay(): ProgressDisplay {
  const { stderr } = process;
  let [shownStage, shownAt] = ['', 0];
  return {
    show({ stage, gamma, lowerBound }) {
      if (
        stage === shownStage &&
        (!stderr.isTTY || performance.now() - shownAt < REDRAW_MILLISECONDS)
      )
        return;
      [shownStage, shownAt] = [stage, performance.now()];
      const figures = [
        gamma ? ` γ = ${figure(gamma, 5)}` : '',
        lowerBound ? ` (at best ${figure(lowerBound, 5)})` : '',
      ];
      const line = printable(`${stage}…${figures.join('')}`);
      stderr.write(stderr.isTTY ? CLEAR_LINE + line.slice(0, stderr.columns - 1) : `${line}\n`);
    },
    clear() {
      if (stderr.isTTY && shownStage) stderr.write(CLEAR_LINE);
    },
  };
}
