import { ChartSpline, FileBox, FilePlus, FileUp, FolderOpen, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { WindowButtons } from '../frame/action-button.tsx';
import { actions } from '../frame/actions.ts';
import { Logo } from '../frame/logo.tsx';
import { act } from '../state/act.ts';
import { useAppState } from '../state/app-state.ts';
import { call } from '../state/call.ts';
import { resource, useResource } from '../state/resource.ts';
import { Button, IconButton } from '../ui/button.tsx';
import { formatMoment } from '../ui/format.ts';
import { Badge } from '../ui/tone.tsx';
import { StudyExamples } from './study-examples.tsx';
import './start.css';

const examples = resource((nothing: Record<string, never>) => call('listExamples', nothing));

function RecentProjects(): ReactNode {
  const recent = useAppState((state) => state.recent);
  if (recent.length === 0)
    return <p className="hint">Projects that you open will be listed here.</p>;
  return (
    <ul>
      {recent.map(({ path, name, openedAt, isMissing }) => (
        <li key={path} className="row">
          <button
            type="button"
            className="row-button"
            title={path}
            onClick={() => void act('openProject', { path })}
          >
            <FileBox size={17} aria-hidden />
            <span className="row-text">
              <strong className="truncated">{name}</strong>{' '}
              <span className="hint truncated">
                {formatMoment(openedAt)} · {path}
              </span>
            </span>
            {isMissing && <Badge tone="warning">Missing</Badge>}
          </button>
          <IconButton
            icon={X}
            label={`Remove ${name} from the list`}
            onClick={() => act('forgetRecent', { path })}
          />
        </li>
      ))}
    </ul>
  );
}

function Examples(): ReactNode {
  const { value = [], error } = useResource(examples, {});
  if (error) return <p className="hint">{error}</p>;
  return (
    <ul>
      {value.map(({ id, title, description }) => (
        <li key={id}>
          <button
            type="button"
            className="row-button"
            onClick={() => void act('openExample', { id })}
          >
            <ChartSpline size={17} aria-hidden />
            <span className="row-text">
              <strong>{title}</strong> <span className="hint">{description}</span>
            </span>
          </button>
        </li>
      ))}
    </ul>
  );
}

export function StartPage(): ReactNode {
  return (
    <main className="start">
      <div className="start-tools">
        <WindowButtons />
      </div>
      <div className="start-column">
        <header>
          <Logo size={64} />
          <div>
            <h1>Loopwright</h1>
            <p>From a measured frequency response to a checked controller and its C code.</p>
          </div>
        </header>
        <section className="start-drop">
          <h2>Drop a measurement here to begin</h2>
          <p>
            A frequency response, time records, a model or a design file. To type a model in, start
            a new project.
          </p>
          <div>
            <Button variant="primary" icon={FileUp} onClick={actions.import}>
              Import a file…
            </Button>
            <Button icon={FolderOpen} onClick={actions['open-project']}>
              Open a project…
            </Button>
            <Button icon={FilePlus} onClick={actions['new-project']}>
              New project…
            </Button>
          </div>
        </section>
        <section className="card start-list">
          <h2>Recent projects</h2>
          <RecentProjects />
        </section>
        <section className="card start-list">
          <h2>Examples</h2>
          <Examples />
        </section>
        <section className="card start-list start-studies">
          <h2>Studies of uncertain plants</h2>
          <StudyExamples />
        </section>
      </div>
    </main>
  );
}
