import { Keyboard, Moon, Sun, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { numberedSteps, stepLetters, stepNames } from '../../src/service/protocol.ts';
import { ask, Dialog } from '../dialogs/dialog.tsx';
import { useTheme } from '../state/theme.ts';
import { steps } from '../steps/index.ts';
import { IconButton } from '../ui/button.tsx';
import { Facts, type Fact } from '../ui/figures.tsx';
import { actions, type PlainAction } from './actions.ts';
import { COMMAND_KEY, keysOf, plainActions, shortcuts } from './shortcuts.ts';

interface ActionButtonProps {
  readonly action: PlainAction;
  readonly icon: LucideIcon;
  readonly label?: string;
  readonly disabled?: boolean;
}

export function ActionButton({
  action,
  label = shortcuts[action].label,
  ...button
}: ActionButtonProps): ReactNode {
  return (
    <IconButton
      {...button}
      label={label}
      title={`${label} (${keysOf(action)})`}
      onClick={actions[action]}
    />
  );
}

function showShortcuts(): void {
  const keys = [
    ...plainActions.map((action) => [shortcuts[action].label, keysOf(action)]),
    ['Go to a step', `${COMMAND_KEY}+1 … ${numberedSteps.length}`],
    ...stepNames
      .filter((name) => stepLetters[name])
      .map((name) => [`Go to ${steps[name].title}`, `${COMMAND_KEY}+Shift+${stepLetters[name]}`]),
    ['Nudge a number, more with Shift', '↑ ↓'],
    ['Move a plot’s cursor', '← →'],
    ['Zoom a plot in, out and back', '+ − 0'],
  ];
  void ask((answer) => (
    <Dialog title="Keyboard shortcuts" onDismiss={() => answer(null)}>
      <Facts facts={keys.map(([label, key]): Fact => [label, <kbd key={key}>{key}</kbd>])} />
    </Dialog>
  ));
}

/** The buttons that need no project. */
export function WindowButtons(): ReactNode {
  const theme = useTheme();
  return (
    <>
      <IconButton icon={Keyboard} label="Keyboard shortcuts" onClick={showShortcuts} />
      <ActionButton action="toggle-theme" icon={theme === 'dark' ? Sun : Moon} />
    </>
  );
}
