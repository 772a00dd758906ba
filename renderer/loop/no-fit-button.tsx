import type { ReactNode } from 'react';
import { edit } from '../state/act.ts';
import { useProject } from '../state/app-state.ts';
import { goTo } from '../state/navigation.ts';
import { Button } from '../ui/button.tsx';

/** The way on after a fit has failed, which leaves Goals, and the same choice there, out of reach. */
export function NoFitButton(): ReactNode {
  const { workspace, plants } = useProject();
  if (workspace.tuneOn === 'lines-alone' || plants.some(({ kind }) => kind === 'model'))
    return null;
  async function doWithout(): Promise<void> {
    if (await edit('Tune with no fit', () => ({ tuneOn: 'lines-alone' }))) goTo('goals');
  }
  return <Button onClick={doWithout}>Tune on the lines, with no fit</Button>;
}
