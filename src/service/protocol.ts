// What passes between the window and the service, over Electron's IPC or loopback HTTP. All of it is JSON.
import type { ServiceEvent } from './events.ts';

/** `message` is for the user to read. */
export type Reply =
  | { readonly ok: true; readonly value: unknown }
  | {
      readonly ok: false;
      readonly kind: 'bad-input' | 'not-found' | 'failure';
      readonly message: string;
    };

export interface Transport {
  /** Never rejects for a command's own failure: that is a reply. */
  call(name: string, input: unknown): Promise<Reply>;
  /** Returns the way to stop listening. */
  subscribe(listener: (event: ServiceEvent) => void): () => void;
}

export const PROJECT_EXTENSION = 'loopwright';
export const LONGEST_PROJECT_NAME = 100;

export const isProjectName = (name: string): boolean =>
  name.toLowerCase().endsWith(`.${PROJECT_EXTENSION}`);

export const stepNames = [
  'data',
  'model',
  'goals',
  'controller',
  'verify',
  'certify',
  'export',
  'history',
  'orders',
  'synthesis',
  'uncertainty',
  'programs',
] as const;
export type StepName = (typeof stepNames)[number];
/** The steps that Shift and a letter lead to, since the digits are taken. */
export const stepLetters: Partial<Record<StepName, string>> = {
  certify: 'E',
  uncertainty: 'F',
  programs: 'G',
};
/** The steps that the digits 1 to 9 lead to. A step keeps its digit when another is added. */
export const numberedSteps: readonly StepName[] = stepNames.filter((name) => !stepLetters[name]);

/** What a native menu item, or the system, asks the window to do. */
export type ShellAction =
  | { readonly kind: 'new-project' | 'open-project' | 'save-copy' | 'close-project' }
  | { readonly kind: 'import' | 'undo' | 'redo' | 'solve' | 'cancel' | 'toggle-theme' }
  | { readonly kind: 'go'; readonly step: StepName }
  | { readonly kind: 'open-path'; readonly path: string };

/** `window.loopwright` under Electron. A browser has none, and uses HTTP and its own dialogs. */
export interface DesktopBridge extends Transport {
  /** Each dialog gives a path, or `null` if it was dismissed. */
  chooseProjectToOpen(): Promise<string | null>;
  chooseProjectToSave(suggestedName: string): Promise<string | null>;
  chooseFolder(): Promise<string | null>;
  /** The path of a dropped `File`. */
  pathOf(file: unknown): string;
  /** Actions that came before the first listener, such as a double-clicked project, are kept for it. */
  onAction(listener: (action: ShellAction) => void): () => void;
}
