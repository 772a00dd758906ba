import { useMemo, useState } from 'react';
import { attempt } from '../../../src/base/errors.ts';
import { chainController } from '../../../src/specify/chain/controller.ts';
import type { ChainSize } from '../../../src/specify/chain/expand.ts';
import type { ChainSettings } from '../../../src/specify/chain/schema.ts';
import { chainParameters, withChainParameters } from '../../../src/specify/chain/settings.ts';
import { pidParameters, withPidParameters } from '../../../src/specify/pid-parameters.ts';
import { pidController, type PidSettings } from '../../../src/specify/pid-settings.ts';
import type { Problem } from '../../loop/gates.tsx';
import type { Trial } from '../../loop/use-tuning-view.ts';
import { solve } from '../../state/solving.ts';

/** A controller has one of the two at most. */
interface Settings {
  readonly pid?: PidSettings[] | null;
  readonly chain?: ChainSettings;
}

export interface SettingsDraft extends Settings {
  readonly trial: Trial | undefined;
  /** `undefined` gives the edit up. */
  readonly type: (name: string, value: number | undefined) => void;
  readonly commit: (name: string, value: number) => void;
}

const has = ({ pid, chain }: Settings, name: string): boolean =>
  (chain ? chainParameters(chain) : pidParameters(pid ?? [])).some((one) => one.name === name);

function withValue(
  { pid, chain }: Settings,
  name: string,
  value: number,
): { pid?: PidSettings[]; chain?: ChainSettings } {
  const change = new Map([[name, value]]);
  return pid
    ? { pid: withPidParameters(pid, change) }
    : { chain: chain && withChainParameters(chain, change) };
}

export const controllerSize = ({ cases, goals, inputs }: Problem): ChainSize & { Ts: number } => ({
  controls: goals.length,
  measurements: goals.length,
  Ts: cases.map(({ model }) => model.system.Ts).find(Boolean) ?? 1 / inputs.target.sampleRateHz,
});

/** The settings as the user's hands have them: what is being typed, on top of what is being checked. */
export function useSettingsDraft(saved: Settings | undefined, problem: Problem): SettingsDraft {
  const [sent, setSent] = useState<Settings>();
  const [typed, setTyped] = useState<readonly [name: string, value: number]>();
  const base = saved && (sent ?? saved);
  const settings = useMemo(
    // A search may end, and take the parameter away, while it is being typed.
    () => (base && typed && has(base, typed[0]) ? withValue(base, ...typed) : base),
    [base, typed],
  );
  const { controls: axes, Ts } = controllerSize(problem);
  const trial = useMemo(() => {
    if (!settings || settings === saved) return undefined;
    const { pid, chain } = settings;
    const controller = attempt(() =>
      pid
        ? pidController(pid)
        : chain && chainController(chain, { controls: axes, measurements: axes, Ts }),
    );
    return controller && { controller };
  }, [settings, saved, axes, Ts]);
  return {
    pid: settings?.pid,
    chain: settings?.chain,
    trial,
    type: (name, value) => setTyped(value === undefined ? undefined : [name, value]),
    commit(name, value) {
      if (!base) return;
      const edited = withValue(base, name, value);
      setTyped(undefined);
      setSent(edited);
      void solve({ search: 'none', ...edited }).then(() =>
        setSent((now) => (now === edited ? undefined : now)),
      );
    },
  };
}
