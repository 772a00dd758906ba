import type { ReactNode } from 'react';
import type { Subject } from '../../../src/verify/examined-loop.ts';
import { Facts } from '../../ui/figures.tsx';
import { Panel } from '../../ui/layout.tsx';

/** Which case each label stands for. */
export function SubjectsPanel({ subjects = [] }: { subjects?: readonly Subject[] }): ReactNode {
  if (subjects.length === 0) return null;
  return (
    <Panel title="Cases">
      <Facts facts={subjects.map(({ label, name }) => [label, name])} />
    </Panel>
  );
}
