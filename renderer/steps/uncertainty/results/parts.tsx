// What the results of the studies are laid out with.
import type { ReactNode } from 'react';
import { Facts, type Fact } from '../../../ui/figures.tsx';

export const FactsCard = ({ facts }: { facts: readonly Fact[] }): ReactNode => (
  <div className="card study-facts">
    <Facts facts={facts} />
  </div>
);

export const Plots = ({ children }: { children: ReactNode }): ReactNode => (
  <div className="card-grid study-plots">{children}</div>
);

/** A gap in a curve is stored as null. */
export const gapped = (values: readonly (number | null)[]): number[] =>
  values.map((value) => value ?? NaN);

export const orDash = (
  value: number | null | undefined,
  shown: (value: number) => string,
): string => (typeof value === 'number' ? shown(value) : '–');
