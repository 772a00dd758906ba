import { useState } from 'react';
import type { Problem } from '../../loop/gates.tsx';
import type { Trial } from '../../loop/use-tuning-view.ts';
import { call } from '../../state/call.ts';
import { latestOnly } from '../../state/latest-only.ts';
import { systemOf } from '../../state/resources.ts';
import { cancelTuning, editAndSolve } from '../../state/solving.ts';
import { messageOf } from '../../ui/message-of.ts';
import type { Goals } from './goal-edits.ts';
import { requireUsable } from './goal-traces.ts';

interface Draft {
  readonly goals: Goals;
  /** The workspace has the goals, and the last trial stands in until the controller has followed. */
  readonly isSaved?: boolean;
  /** The goals that `trial` or `failure` answers. */
  readonly answered?: Goals;
  readonly trial?: Trial;
  readonly failure?: string;
}

export interface GoalsDraft extends Pick<Draft, 'trial' | 'failure'> {
  readonly goals: Goals;
  readonly isActive: boolean;
  readonly isAwaitingTrial: boolean;
  readonly slide: (goals: Goals) => void;
  readonly commit: (
    label: string,
    goals: Goals | null,
    search?: 'local' | 'global',
  ) => Promise<void>;
  /** For a change of the weights' form, after which the old controller is no start. It throws for unusable goals. */
  readonly reshape: (label: string, goals: Goals) => Promise<void>;
}

export interface GoalsPanelProps {
  readonly problem: Problem;
  readonly draft: GoalsDraft;
}

async function trialFor(goals: Goals): Promise<Pick<Draft, 'trial' | 'failure'>> {
  try {
    const outcome = await call('previewGoals', { goals });
    if (outcome.status !== 'ok')
      return outcome.status === 'cancelled' ? {} : { failure: outcome.message };
    return { trial: { ...outcome, controller: systemOf(outcome.controller) }, failure: undefined };
  } catch (error) {
    return { failure: messageOf(error) };
  }
}

/** The goals as a slider holds them, with a controller retuned in haste to match. */
export function useGoalsDraft(problem: Problem, canRetune: boolean): GoalsDraft {
  const saved = problem.inputs.goals;
  const [draft, setDraft] = useState<Draft>();
  const [trials] = useState(() =>
    latestOnly(async (goals: Goals) => {
      const answer = await trialFor(goals);
      setDraft((now) => now && { ...now, ...answer, answered: goals });
    }),
  );
  const isMoving = draft !== undefined && !draft.isSaved;
  const commit: GoalsDraft['commit'] = async (label, goals, search = 'local') => {
    trials.drop();
    const own = { ...(goals ?? saved) };
    setDraft((now) => ({ ...now, goals: own, isSaved: false }));
    const { solved } = await editAndSolve(label, () => ({ goals }), search);
    setDraft((now) => (now?.goals === own ? { ...now, isSaved: true } : now));
    void solved.then(() => setDraft((now) => (now?.goals === own ? undefined : now)));
  };
  return {
    goals: isMoving ? draft.goals : saved,
    trial: draft?.trial,
    failure: draft?.failure,
    isActive: draft !== undefined,
    isAwaitingTrial: isMoving && canRetune && draft.answered !== draft.goals,
    slide(goals) {
      setDraft((now) => ({ ...now, goals, isSaved: false }));
      if (!canRetune) return;
      if (!isMoving) cancelTuning();
      trials.send(goals);
    },
    commit,
    reshape(label, goals) {
      requireUsable(problem, goals);
      return commit(label, goals, 'global');
    },
  };
}
