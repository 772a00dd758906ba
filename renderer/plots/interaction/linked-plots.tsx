import { useState, type ReactNode } from 'react';
import { createView, LinkedView } from './view.ts';

/** The frequency plots inside share their cursor and zoom. */
export function LinkedPlots({ children }: { children?: ReactNode }): ReactNode {
  const [view] = useState(createView);
  return <LinkedView value={view}>{children}</LinkedView>;
}
