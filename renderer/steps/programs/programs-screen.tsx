import { useState, type ReactNode } from 'react';
import type { RunSummary } from '../../../src/project/overview.ts';
import { homeOf } from '../../proofs/places.ts';
import { useShownRun } from '../../proofs/shown-run.ts';
import { useRecalledRun } from '../../studies/studies.ts';
import { Segmented } from '../../ui/choice.tsx';
import { CheckScreen } from './check-screen.tsx';
import { PolynomialScreen } from './polynomial-screen.tsx';
import { SdpScreen } from './sdp-screen.tsx';

type Kind = RunSummary['kind'];

const options = [
  ['sdp', 'SDP'],
  ['polynomial', 'Polynomial'],
  ['check', 'Certificate'],
] as const;

export function ProgramsScreen(): ReactNode {
  const recalled = useRecalledRun();
  // A recheck belongs with the run that it checks, unless it was asked for in the history.
  const last = useShownRun(
    (run) =>
      homeOf(run) === 'programs' &&
      (run === recalled || run.kind !== 'check' || run.parents.length === 0),
  );
  const [kind, setKind] = useState<Kind>(last?.kind ?? 'sdp');
  const picker = (
    <Segmented<Kind> label="Kind of problem" value={kind} options={options} onChange={setKind} />
  );
  if (kind === 'polynomial') return <PolynomialScreen picker={picker} />;
  return kind === 'check' ? <CheckScreen picker={picker} /> : <SdpScreen picker={picker} />;
}
