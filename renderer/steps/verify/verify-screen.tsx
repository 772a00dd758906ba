import type { ReactNode } from 'react';
import { create } from 'zustand';
import { leaveField } from '../../state/navigation.ts';
import type { Design } from '../../state/resources.ts';
import { Segmented } from '../../ui/choice.tsx';
import { views } from './views.ts';
import './verify.css';

/** Kept while the user goes to another step and back. */
const useChosenView = create(() => ({ place: 0 }));

function showView(place: number): void {
  leaveField();
  useChosenView.setState({ place });
}

export function VerifyScreen({ design }: { design: Design }): ReactNode {
  const { place } = useChosenView();
  const [, Show] = views[place];
  return (
    <>
      <div className="view-switch">
        <Segmented
          label="View"
          value={place}
          options={views.map(([title], k) => [k, title])}
          onChange={showView}
        />
      </div>
      <Show design={design} />
    </>
  );
}
