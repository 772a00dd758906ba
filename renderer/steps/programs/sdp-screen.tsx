import { CircleStop, Download, FileUp, Sigma } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { counted } from '../../../src/base/phrases.ts';
import { usualSettings } from '../../../src/conic/settings.ts';
import { formatNumber } from '../../../src/plot/format.ts';
import type { CommandInput } from '../../../src/service/commands/index.ts';
import { isAnswer } from '../../../src/workflow/outcome.ts';
import type { SdpResult } from '../../../src/workflow/sdp.ts';
import { useShownRun } from '../../proofs/shown-run.ts';
import { act } from '../../state/act.ts';
import { useAppState, useProject } from '../../state/app-state.ts';
import { chooseFileToStore } from '../../state/sending.ts';
import { beginStudy, saveRun } from '../../studies/studies.ts';
import { StudyNotice, useStudy } from '../../studies/study-frame.tsx';
import { Button } from '../../ui/button.tsx';
import { SelectField } from '../../ui/choice.tsx';
import { EmptyState } from '../../ui/empty-state.tsx';
import { Figures } from '../../ui/figures.tsx';
import { Panel, Screen } from '../../ui/layout.tsx';
import { NumberField } from '../../ui/number-field.tsx';
import { positive } from '../../ui/rules.ts';
import { TableCard } from '../../ui/table-card.tsx';

const VALUE_DIGITS = 8;
const LISTED_VARIABLES = 200;

function Solution({ result }: { result: SdpResult }): ReactNode {
  const { value, dualValue, residuals, iterations, x, blockSizes } = result;
  const shown = (figure: number | null, digits: number): string =>
    formatNumber(figure ?? NaN, digits);
  const residual = Math.max(residuals.primal ?? 0, residuals.dual ?? 0);
  return (
    <>
      <Figures
        figures={[
          { label: 'Value', value: shown(value, VALUE_DIGITS) },
          { label: 'Dual value', value: shown(dualValue, VALUE_DIGITS) },
          { label: 'Gap', value: shown(residuals.gap, 1), note: 'Relative' },
          { label: 'Residual', value: shown(residual, 1), note: counted(iterations, 'iteration') },
        ]}
      />
      <TableCard
        head={[
          `${counted(x.length, 'variable')} in ${counted(blockSizes.length, 'block')}${x.length > LISTED_VARIABLES ? `: the first ${LISTED_VARIABLES}` : ''}`,
          'x',
        ]}
        rows={x
          .slice(0, LISTED_VARIABLES)
          .map((entry, k) => [String(k + 1), shown(entry, VALUE_DIGITS)])}
      />
    </>
  );
}

type Settings = Omit<CommandInput<'solveProgram'>, 'file'>;

const numberFields = [
  {
    name: 'tolerance',
    label: 'Tolerance',
    placeholder: String(usualSettings.tolerance),
    rule: positive,
  },
  {
    name: 'maxIterations',
    label: 'Most iterations',
    placeholder: String(usualSettings.maxIterations),
    rule: positive,
  },
  { name: 'timeLimit', label: 'Time limit', unit: 's', placeholder: 'None', rule: positive },
] as const;

function SolverPanel({
  settings,
  onChange,
}: {
  settings: Settings;
  onChange: (changes: Settings) => void;
}): ReactNode {
  return (
    <Panel title="Solver">
      {numberFields.map(({ name, ...field }) => (
        <NumberField
          key={name}
          {...field}
          value={settings[name]}
          onCommit={(value) => onChange({ [name]: value })}
          onClear={() => onChange({ [name]: undefined })}
        />
      ))}
      <SelectField
        label="Dual matrices"
        value={settings.duals}
        options={[
          [undefined, 'If infeasible'],
          [true, 'Always saved'],
        ]}
        onChange={(duals) => onChange({ duals })}
      />
    </Panel>
  );
}

export function SdpScreen({ picker }: { picker: ReactNode }): ReactNode {
  const { name } = useProject();
  const [settings, setSettings] = useState<Settings>({});
  const job = useAppState(({ jobs }) => jobs.find(({ kind }) => kind === 'sdp'));
  const run = useShownRun(({ kind }) => kind === 'sdp');
  const result = useStudy(run).value?.result;
  return (
    <Screen
      panels={
        <>
          <Panel title="Problem">
            {picker}
            <p className="hint">
              Minimize cᵀx, with Σ xᵢFᵢ − F₀ positive semidefinite.{run && ` From ${run.files[0]}.`}
            </p>
          </Panel>
          <SolverPanel
            settings={settings}
            onChange={(changes) => setSettings((now) => ({ ...now, ...changes }))}
          />
        </>
      }
      footer={
        <>
          {job ? (
            <Button icon={CircleStop} onClick={() => act('cancel', { jobId: job.id })}>
              Stop
            </Button>
          ) : (
            <Button
              icon={FileUp}
              variant="primary"
              onClick={() =>
                chooseFileToStore((file) => {
                  beginStudy();
                  return act('solveProgram', { file, ...settings });
                })
              }
            >
              Solve an SDPA file…
            </Button>
          )}
          {run && isAnswer(run) && (
            <Button icon={Download} onClick={() => saveRun(run.id, `${name} run ${run.id}`)}>
              Save the files…
            </Button>
          )}
        </>
      }
    >
      <StudyNotice {...{ job, run }} />
      {result && 'blockSizes' in result && <Solution result={result} />}
      {!run && !job && (
        <EmptyState icon={Sigma} title="No program has been solved yet">
          Choose a .dat-s file. It is kept in the project, with its result.
        </EmptyState>
      )}
    </Screen>
  );
}
