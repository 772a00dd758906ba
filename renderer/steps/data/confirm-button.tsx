import { Check } from 'lucide-react';
import type { ReactNode } from 'react';
import { useAppState, useProject } from '../../state/app-state.ts';
import { goTo, showPlant } from '../../state/navigation.ts';
import { Button } from '../../ui/button.tsx';
import { editPlant, waitsForUser } from './cases-panel.tsx';

async function confirmCase(place: number): Promise<void> {
  if (!(await editPlant('Confirm the data', place, () => ({ confirmed: true })))) return;
  const next = useAppState.getState().project?.plants.findIndex(waitsForUser) ?? -1;
  if (next >= 0) showPlant(next);
  else goTo('model');
}

export function ConfirmButton({
  place,
  isLoading,
}: {
  place: number;
  isLoading: boolean;
}): ReactNode {
  const { status, kind } = useProject().plants[place];
  return (
    <Button
      variant="primary"
      icon={Check}
      disabled={status !== 'unconfirmed' || isLoading}
      onClick={() => confirmCase(place)}
    >
      {kind === 'model' ? 'Confirm this model' : 'Confirm and fit a model'}
    </Button>
  );
}
