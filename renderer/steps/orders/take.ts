import { act } from '../../state/act.ts';
import { goTo } from '../../state/navigation.ts';
import { cancelTuning } from '../../state/solving.ts';

/** Makes a sweep's or a reduction's controller the current one, and shows it being checked. */
export async function takeController(runId: number, order?: number): Promise<void> {
  cancelTuning();
  if ((await act('takeController', { runId, order })) !== undefined) goTo('controller');
}
