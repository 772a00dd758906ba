import { TrendingDown } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { flushSync } from 'react-dom';
import { Segmented } from '../../ui/choice.tsx';
import { reductionControls } from '../../ui/flag-controls.ts';
import { ControlsOfFlags } from '../../ui/message.tsx';
import { isStudying, useRecalledRun } from '../../studies/studies.ts';
import type { Step } from '../step.ts';
import { ReductionScreen } from './reduction-screen.tsx';
import { SweepScreen } from './sweep-screen.tsx';

function OrdersScreen(): ReactNode {
  const [task, setTask] = useState(useRecalledRun()?.kind === 'reduce' ? 'reduce' : 'sweep');
  const picker = (
    <Segmented
      label="Task"
      value={task}
      options={[
        ['sweep', 'Sweep'],
        ['reduce', 'Reduce'],
      ]}
      onChange={(next) => {
        // The picker is part of each screen, so the one that had the focus is replaced.
        flushSync(() => setTask(next));
        document.querySelector<HTMLElement>('[aria-label=Task] :checked')?.focus();
      }}
    />
  );
  if (task === 'sweep') return <SweepScreen picker={picker} />;
  return (
    <ControlsOfFlags value={reductionControls}>
      <ReductionScreen picker={picker} />
    </ControlsOfFlags>
  );
}

export const ordersStep: Step = {
  title: 'Orders',
  icon: TrendingDown,
  isAside: true,
  Screen: OrdersScreen,
  guide: ({ jobs }) => ({
    ...(isStudying(jobs, 'orders')
      ? { tone: 'busy', status: 'Working…' }
      : { tone: 'neutral', status: 'Sweep, reduce' }),
    advice: 'Find out how many states the goals need, or make a controller or a model smaller.',
  }),
};
