import { useMemo, useState } from 'react';
import { attempt } from '../../../src/base/errors.ts';
import { withPidParameters } from '../../../src/specify/pid-parameters.ts';
import { pidController, type PidSettings } from '../../../src/specify/pid-settings.ts';
import type { Trial } from '../../loop/use-tuning-view.ts';
import { solve } from '../../state/solving.ts';

type Pid = PidSettings[];

export interface PidDraft {
  readonly pid: Pid | undefined;
  readonly trial: Trial | undefined;
  /** `undefined` gives the edit up. */
  readonly type: (name: string, value: number | undefined) => void;
  readonly commit: (name: string, value: number) => void;
}

/** The PID as the user's hands have it: what is being typed, on top of what is being checked. */
export function usePidDraft(saved: Pid | undefined): PidDraft {
  const [sent, setSent] = useState<Pid>();
  const [typed, setTyped] = useState<readonly [name: string, value: number]>();
  const base = saved && (sent ?? saved);
  const pid = useMemo(
    () => base && (typed ? withPidParameters(base, new Map([typed])) : base),
    [base, typed],
  );
  const trial = useMemo(
    () => (pid && pid !== saved ? attempt(() => ({ controller: pidController(pid) })) : undefined),
    [pid, saved],
  );
  return {
    pid,
    trial,
    type: (name, value) => setTyped(value === undefined ? undefined : [name, value]),
    commit(name, value) {
      if (!base) return;
      const edited = withPidParameters(base, new Map([[name, value]]));
      setTyped(undefined);
      setSent(edited);
      void solve({ search: 'none', pid: edited }).then(() =>
        setSent((now) => (now === edited ? undefined : now)),
      );
    },
  };
}
