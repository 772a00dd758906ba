// Tells the user of a slow round how long it will take. The time of a step is measured, as no count predicts it well.
import type { Monitor } from '../../base/monitor.ts';
import { describeDuration } from '../../sos/size.ts';

const USUAL_STEPS = 40;
/** A round that is likely to be shorter is not worth a word. */
const SLOW_SECONDS = 10;

export function paceReporter(
  title: string,
  { onProgress }: Monitor,
  now = (): number => performance.now() / 1000,
): (stepsDone: number) => void {
  const start = now();
  return (done) => {
    const seconds = ((now() - start) / done) * Math.max(USUAL_STEPS, done);
    // The first step also pays for compiling the code.
    if (done < 2 || seconds < SLOW_SECONDS) return;
    onProgress?.({
      stage: `${title}, step ${done + 1}: a round takes ${describeDuration(seconds)}, and stopping keeps the best law`,
    });
  };
}
