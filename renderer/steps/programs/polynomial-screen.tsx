import { CircleStop, FileUp, Play, Sigma } from 'lucide-react';
import { useId, type ReactNode } from 'react';
import { create } from 'zustand';
import { limits } from '../../../src/base/limits.ts';
import { roundedDown } from '../../../src/certify/figures.ts';
import type { PolynomialResult } from '../../../src/workflow/certify/polynomial.ts';
import { CertificateActions, RecheckNotice } from '../../proofs/certificate-actions.tsx';
import { RegionTable } from '../../proofs/region-table.tsx';
import { useShownRun } from '../../proofs/shown-run.ts';
import { act } from '../../state/act.ts';
import { useAppState, useProject } from '../../state/app-state.ts';
import { chooseFileToStore } from '../../state/sending.ts';
import { notify } from '../../state/toasts.ts';
import { beginStudy } from '../../studies/studies.ts';
import { StudyNotice, useStudy } from '../../studies/study-frame.tsx';
import { Button } from '../../ui/button.tsx';
import { EmptyState } from '../../ui/empty-state.tsx';
import { Field, hintId } from '../../ui/field.tsx';
import { Figures } from '../../ui/figures.tsx';
import { formatNumber } from '../../ui/format.ts';
import { Panel, Screen } from '../../ui/layout.tsx';
import { messageOf } from '../../ui/message-of.ts';
import { RemarksPanel } from '../../ui/message.tsx';
import { NumberField } from '../../ui/number-field.tsx';
import { positive, wholeNumber } from '../../ui/rules.ts';
import { problemOf, textOf, type PolynomialText } from './polynomial-text.ts';

const DIGITS = 7;

interface Draft extends PolynomialText {
  readonly degree?: number;
  readonly timeLimit?: number;
}

const fields = [
  [
    'variables',
    'Variables',
    2,
    'x from -1 to 1',
    'One to a line. Ends that you leave out follow from the constraints.',
  ],
  ['minimize', 'Minimize', 2, 'x^4 - x^2 + x/5', undefined],
  [
    'constraints',
    'Constraints',
    4,
    'x^2 <= 1',
    'One to a line, with <=, >= or =. A matrix is [1, x; x, 1] >= 0.',
  ],
] as const;

/** What is typed, until another run is shown. */
const useDraft = create<{ key?: string; draft?: Draft }>(() => ({}));

function minimize({ degree, timeLimit, ...text }: Draft): void {
  beginStudy();
  try {
    void act('minimizePolynomial', { ...problemOf(text), degree, timeLimit });
  } catch (error) {
    notify('danger', messageOf(error));
  }
}

const chooseProblem = (): void =>
  chooseFileToStore((file) => {
    beginStudy();
    return act('minimizePolynomialFile', { file });
  });

function Minimum({ result }: { result: PolynomialResult }): ReactNode {
  const { lowerBound, degree, minimizers, region } = result;
  const proven = result.status === 'ok' && lowerBound !== null;
  return (
    <>
      <Figures
        figures={[
          {
            label: 'Certified bound',
            value: proven ? formatNumber(roundedDown(lowerBound, DIGITS), DIGITS) : '–',
            note: proven ? 'No feasible point is lower' : 'None was proven',
          },
          {
            label: 'Reached',
            value: formatNumber(minimizers.at(0)?.value ?? NaN, DIGITS),
            note: minimizers.length > 0 ? 'At the minimizer' : 'No minimizer was found',
          },
          { label: 'Degree', value: String(degree), note: 'Of the sum of squares' },
        ]}
      />
      <RegionTable
        region={region}
        points={minimizers.map(({ point }, k) => [
          minimizers.length > 1 ? `Minimizer ${k + 1}` : 'Minimizer',
          point,
        ])}
      />
    </>
  );
}

export function PolynomialScreen({ picker }: { picker: ReactNode }): ReactNode {
  const [id, { path }, typed] = [useId(), useProject(), useDraft()];
  const job = useAppState(({ jobs }) => jobs.find(({ kind }) => kind === 'polynomial'));
  const run = useShownRun(({ kind }) => kind === 'polynomial');
  const { design, result } = useStudy(run).value ?? {};
  const minimum = result && 'minimizers' in result ? result : undefined;
  const key = `${path} ${run?.id}`;
  const ofRun = design?.kind === 'polynomial' && {
    ...textOf(design),
    degree: design.degree,
    timeLimit: design.timeLimit,
  };
  const draft: Draft =
    (typed.key === key ? typed.draft : undefined) ??
    (ofRun || { variables: '', minimize: '', constraints: '' });
  const change = (changes: Partial<Draft>): void =>
    useDraft.setState({ key, draft: { ...draft, ...changes } });
  return (
    <Screen
      panels={
        <>
          <Panel title="Problem">
            {picker}
            {fields.map(([name, label, rows, placeholder, hint]) => (
              <Field key={name} id={id + name} {...{ label, hint }} isStacked>
                <textarea
                  id={id + name}
                  className="input formula-input"
                  {...{ rows, placeholder }}
                  spellCheck={false}
                  aria-describedby={hintId(id + name)}
                  value={draft[name]}
                  onChange={(event) => change({ [name]: event.target.value })}
                />
              </Field>
            ))}
            <NumberField
              label="Degree"
              placeholder="Automatic"
              step={2}
              rule={wholeNumber(0, limits.exponent)}
              value={draft.degree}
              onCommit={(degree) => change({ degree })}
              onClear={() => change({ degree: undefined })}
            />
            <NumberField
              label="Time limit"
              unit="s"
              placeholder="None"
              rule={positive}
              value={draft.timeLimit}
              onCommit={(timeLimit) => change({ timeLimit })}
              onClear={() => change({ timeLimit: undefined })}
            />
          </Panel>
          <RemarksPanel warnings={minimum?.warnings} remarks={minimum?.remarks} />
        </>
      }
      footer={
        <>
          <Button
            icon={job ? CircleStop : Play}
            variant={job ? 'plain' : 'primary'}
            onClick={() => (job ? act('cancel', { jobId: job.id }) : minimize(draft))}
          >
            {job ? 'Stop and keep what is proven' : 'Find the minimum'}
          </Button>
          <Button icon={FileUp} disabled={job !== undefined} onClick={chooseProblem}>
            Open a design file…
          </Button>
          <CertificateActions run={run} />
        </>
      }
    >
      <StudyNotice {...{ job, run }} />
      {minimum && <Minimum result={minimum} />}
      {run && <RecheckNotice run={run} />}
      {!run && !job && (
        <EmptyState icon={Sigma} title="The global minimum of a polynomial">
          Type a problem, or open its design file. A sum of squares proves the bound, and gives the
          points that reach it.
        </EmptyState>
      )}
    </Screen>
  );
}
