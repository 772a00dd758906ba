import { ArrowRight } from 'lucide-react';
import { useEffect, useRef, type ReactNode } from 'react';
import { stepNames, type StepName } from '../../src/service/protocol.ts';
import { useCurrentDesign } from '../loop/standing.ts';
import { useAppState, useProject } from '../state/app-state.ts';
import { goTo, useNavigation } from '../state/navigation.ts';
import { steps } from '../steps/index.ts';
import type { Situation } from '../steps/step.ts';
import { Button } from '../ui/button.tsx';
import { ToneIcon } from '../ui/tone.tsx';
import { ErrorBoundary } from './error-boundary.tsx';
import { TopBar } from './top-bar.tsx';

interface StepProps {
  readonly current: StepName;
  readonly situation: Situation;
}

function StepList({ current, situation }: StepProps): ReactNode {
  return (
    <nav className="step-list" aria-label="Steps">
      <ol>
        {stepNames.map((name) => {
          const { title, icon: Icon, guide, isAside } = steps[name];
          const { tone, status } = guide(situation);
          return (
            <li key={name} className={isAside ? 'step-aside' : undefined}>
              <button
                type="button"
                className="row-button"
                aria-current={name === current ? 'step' : undefined}
                onClick={() => goTo(name)}
              >
                <Icon size={17} aria-hidden />
                <span className="row-text">
                  <span className="step-title">{title}</span>{' '}
                  <span className="hint truncated" title={status}>
                    {status}
                  </span>
                </span>
                {tone !== 'neutral' && <ToneIcon tone={tone} size={14} />}
              </button>
            </li>
          );
        })}
      </ol>
    </nav>
  );
}

function StepHeader({ current, situation }: StepProps): ReactNode {
  const { title, guide } = steps[current];
  const { tone, advice } = guide(situation);
  const next = stepNames.at(stepNames.indexOf(current) + 1);
  const isInTool = current === 'data' && situation.tool !== undefined;
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => {
    // The control that had the focus may have left with the step before.
    if (document.activeElement === document.body) heading.current?.focus();
  }, [current]);
  return (
    <header className="step-header">
      <div>
        <h1 ref={heading} tabIndex={-1}>
          {title}
        </h1>
        <p>{advice}</p>
      </div>
      {next && !steps[next].isAside && (
        <Button
          variant={tone === 'success' && !isInTool ? 'primary' : 'plain'}
          onClick={() => goTo(next)}
        >
          Next: {steps[next].title}
          <ArrowRight size={15} aria-hidden />
        </Button>
      )}
    </header>
  );
}

export function ProjectFrame(): ReactNode {
  const project = useProject();
  const jobs = useAppState((state) => state.jobs);
  const current = useNavigation(({ step }) => step);
  const tool = useNavigation((navigation) => navigation.tool);
  const situation = { project, jobs, tool, design: useCurrentDesign().value };
  const { Screen } = steps[current];
  useEffect(() => {
    document.title = `${project.name} – Loopwright`;
    return () => {
      document.title = 'Loopwright';
    };
  }, [project.name]);
  return (
    <div className="project-frame">
      <TopBar />
      <StepList {...{ current, situation }} />
      <main>
        <StepHeader {...{ current, situation }} />
        <ErrorBoundary key={current} retryOn={project}>
          <Screen />
        </ErrorBoundary>
      </main>
    </div>
  );
}
