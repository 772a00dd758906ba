import { Download } from 'lucide-react';
import { useRef, useState, type KeyboardEvent, type ReactNode } from 'react';
import type { Format } from '../saving/save.ts';
import { Tool } from './tool.tsx';

const choices: readonly (readonly [Format, string])[] = [
  ['svg', 'SVG drawing'],
  ['png', 'PNG image'],
  ['csv', 'CSV data'],
];

export function SaveMenu({ save }: { save: (format: Format) => Promise<void> }): ReactNode {
  const opener = useRef<HTMLButtonElement>(null);
  const [isOpen, setOpen] = useState(false);
  const [hasFailed, setFailed] = useState(false);
  const close = (): void => {
    opener.current?.focus();
    setOpen(false);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (!['Escape', 'ArrowDown', 'ArrowUp'].includes(event.key)) return;
    event.preventDefault();
    event.stopPropagation();
    const items = [...event.currentTarget.querySelectorAll('button')];
    const next =
      items.findIndex((item) => item === event.target) + (event.key === 'ArrowUp' ? -1 : 1);
    if (event.key === 'Escape') close();
    else items.at(next % items.length)?.focus();
  };
  return (
    <div
      className="plot-save"
      onBlur={(event) => {
        if (event.currentTarget.contains(event.relatedTarget)) return;
        setOpen(false);
        setFailed(false);
      }}
    >
      <Tool
        ref={opener}
        icon={Download}
        label="Save plot"
        aria-haspopup="menu"
        aria-expanded={isOpen}
        onClick={() => {
          setOpen(!isOpen);
          setFailed(false);
        }}
      />
      {isOpen && (
        <div className="plot-menu" role="menu" aria-label="Save as" onKeyDown={onKeyDown}>
          {choices.map(([format, label], i) => (
            <button
              key={format}
              type="button"
              role="menuitem"
              tabIndex={-1}
              autoFocus={i === 0}
              // Safari gives a clicked button no focus, and the blur would close the menu first.
              onMouseDown={(event) => event.preventDefault()}
              onClick={() => {
                close();
                save(format).catch(() => setFailed(true));
              }}
            >
              {label}
            </button>
          ))}
        </div>
      )}
      {hasFailed && (
        <div className="plot-menu plot-save-failure" role="alert">
          The plot could not be saved. Try another format.
        </div>
      )}
    </div>
  );
}
