import { create } from 'zustand';
import type { FlagControls } from '../ui/flag-controls.ts';

export interface Toast {
  readonly tone: 'success' | 'info' | 'danger';
  readonly text: string;
  /** Where its flags do not mean the usual controls. */
  readonly controls?: FlagControls;
}

const MOST_TOASTS = 3;
const SHOWN_MILLISECONDS = 6000;

export const useToasts = create<readonly Toast[]>(() => []);

export const dismissToasts = (isChosen: (toast: Toast) => boolean = () => true): void =>
  useToasts.setState((toasts) => toasts.filter((toast) => !isChosen(toast)), true);

/** A failure stays until it is dismissed. */
export function notify(tone: Toast['tone'], text: string, controls?: FlagControls): void {
  const toast = { tone, text, controls };
  useToasts.setState(
    (toasts) => [...toasts.filter((other) => other.text !== text), toast].slice(-MOST_TOASTS),
    true,
  );
  if (tone !== 'danger')
    setTimeout(() => dismissToasts((other) => other === toast), SHOWN_MILLISECONDS);
}
