import { useState, type ReactNode } from 'react';
import { create } from 'zustand';
import type { Uncertain } from '../../../src/project/uncertain.ts';
import { useShownRun } from '../../proofs/shown-run.ts';
import { useProject } from '../../state/app-state.ts';
import { goTo } from '../../state/navigation.ts';
import { beginStudy, useRecalledRun } from '../../studies/studies.ts';
import { SelectField } from '../../ui/choice.tsx';
import { typedKinds } from './form/form.ts';
import { LoopScreen } from './loop-screen.tsx';
import { TypedScreen } from './typed-screen.tsx';
import './uncertainty.css';

type Study = Uncertain['study'];

const options = [
  ['loop', 'Designed loop'],
  ['robust', 'Robust analysis'],
  ['robust-sdp', 'Robust SDP'],
  ['robust-lq', 'Robust LQ'],
  ['purified', 'Purified output'],
] as const;

/** The choice outlasts a visit to another step. */
const useLastChoice = create<{ path?: string; study?: Study }>(() => ({}));

/** Goes to the latest run of a study. */
export function showStudy(path: string, study: Study): void {
  beginStudy();
  useLastChoice.setState({ path, study });
  goTo('uncertainty');
}

export function UncertaintyScreen(): ReactNode {
  const [{ path, workspace }, last, recalled] = [useProject(), useLastChoice(), useRecalledRun()];
  const latest = useShownRun(({ uncertain }) => uncertain !== undefined);
  const [chosen, setChosen] = useState(
    recalled?.uncertain?.study ?? (last.path === path ? last.study : undefined),
  );
  const study =
    chosen ??
    latest?.uncertain?.study ??
    typedKinds.find((kind) => workspace.studyForms[kind]) ??
    'loop';
  function onChange(next: Study): void {
    setChosen(next);
    showStudy(path, next);
  }
  const picker = (
    <SelectField<Study> label="Kind of study" value={study} {...{ options, onChange }} />
  );
  if (study === 'loop') return <LoopScreen picker={picker} />;
  return <TypedScreen key={study} kind={study} picker={picker} onSwitch={onChange} />;
}
