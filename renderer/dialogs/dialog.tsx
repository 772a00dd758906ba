import { useEffect, useId, useRef, type ReactNode } from 'react';
import { create } from 'zustand';
import { Button } from '../ui/button.tsx';
import './dialog.css';

const useOpenDialog = create<{ content?: ReactNode }>(() => ({}));

export const isDialogOpen = (): boolean => useOpenDialog.getState().content !== undefined;

export const DialogHost = (): ReactNode => useOpenDialog(({ content }) => content);

/** `null` where the dialog was dismissed. */
export type Answer<Value> = (value: Value | null) => void;

/** Shows a dialog until it answers. */
export function ask<Value>(render: (answer: Answer<Value>) => ReactNode): Promise<Value | null> {
  const opener = document.activeElement;
  return new Promise((resolve) => {
    const content = render((value) => {
      // While it is open, nothing behind it can take the focus back.
      document.querySelector('dialog')?.close();
      useOpenDialog.setState({ content: undefined });
      if (opener instanceof HTMLElement) opener.focus();
      resolve(value);
    });
    useOpenDialog.setState({ content });
  });
}

interface DialogProps {
  readonly title: string;
  readonly onDismiss: () => void;
  /** Without it, the dialog only informs. */
  readonly submit?: { readonly label: string; readonly disabled?: boolean; run(): void };
  readonly children: ReactNode;
}

export function Dialog({ title, onDismiss, submit, children }: DialogProps): ReactNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const id = useId();
  useEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog ref={dialog} className="dialog" aria-labelledby={id} onCancel={onDismiss}>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          if (!submit?.disabled) submit?.run();
        }}
      >
        <h2 id={id}>{title}</h2>
        {children}
        <footer>
          <Button onClick={onDismiss}>{submit ? 'Cancel' : 'Close'}</Button>
          {submit && (
            <Button type="submit" variant="primary" disabled={submit.disabled}>
              {submit.label}
            </Button>
          )}
        </footer>
      </form>
    </dialog>
  );
}

export async function confirm(
  title: string,
  lines: readonly string[],
  label: string,
): Promise<boolean> {
  const answer = await ask<true>((give) => (
    <Dialog title={title} onDismiss={() => give(null)} submit={{ label, run: () => give(true) }}>
      {lines.map((line, place) => (
        <p key={place}>{line}</p>
      ))}
    </Dialog>
  ));
  return answer ?? false;
}
