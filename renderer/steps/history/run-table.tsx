import { ChevronLeft, ChevronRight, StickyNote } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { RunSummary } from '../../../src/project/overview.ts';
import { outcomes } from '../../loop/standing.ts';
import { useProject } from '../../state/app-state.ts';
import { IconButton } from '../../ui/button.tsx';
import { formatCount, formatDb } from '../../ui/format.ts';
import { Badge } from '../../ui/tone.tsx';
import { hasController, matches, runResult, runSettings, runTitle } from './describe-run.ts';

const PAGE_SIZE = 50;
const MOST_COMPARED = 4;

interface Selection {
  readonly selected: number;
  readonly compared: readonly number[];
  readonly onSelect: (runId: number) => void;
  readonly onToggle: (runId: number) => void;
}

function RunRow({
  run,
  selected,
  compared,
  onSelect,
  onToggle,
}: Selection & { run: RunSummary }): ReactNode {
  const { id, status, stale } = run;
  const isInUse = useProject().workspace.controllerRun === id;
  const isCompared = compared.includes(id);
  return (
    <tr className={id === selected ? 'run-selected' : undefined}>
      <td className="run-tick">
        {hasController(run) && (
          <input
            type="checkbox"
            aria-label={`Compare run ${id}`}
            checked={isCompared}
            disabled={!isCompared && compared.length >= MOST_COMPARED}
            onChange={() => onToggle(id)}
          />
        )}
      </td>
      <th scope="row" className="run-name">
        <button
          type="button"
          className="row-button"
          aria-current={id === selected}
          onClick={() => onSelect(id)}
        >
          <span className="hint">{id}</span>{' '}
          <span className={run.name ? 'truncated run-named' : 'truncated'}>{runTitle(run)}</span>
          {run.note && <StickyNote size={13} role="img" aria-label="Has a note" />}
        </button>
      </th>
      <td className="cell-text run-settings" title={runSettings(run)}>
        {runSettings(run)}
      </td>
      <td>{runResult(run)}</td>
      <td>{run.design && formatDb(run.design.sensitivityPeakDb)}</td>
      <td className="cell-text">
        {isInUse && (
          <Badge tone={stale.length > 0 ? 'warning' : 'info'}>
            {stale.length > 0 ? 'In use, outdated' : 'In use'}
          </Badge>
        )}{' '}
        {status !== 'ok' && <Badge tone={outcomes[status].tone}>{outcomes[status].label}</Badge>}
        {status === 'ok' && !isInUse && stale.length > 0 && (
          <span className="hint">Other settings</span>
        )}
      </td>
    </tr>
  );
}

/** Newest first, a page at a time, so that a long history costs no more than a short one. */
export function RunTable(selection: Selection): ReactNode {
  const { runs } = useProject();
  const [words, setWords] = useState('');
  const [wantedStart, setStart] = useState(0);
  const found = (words ? runs.filter((run) => matches(run, words)) : runs).toReversed();
  const start = wantedStart < found.length ? wantedStart : 0;
  const page = found.slice(start, start + PAGE_SIZE);
  return (
    <div className="card run-list">
      <div className="card-header">
        <h2>Runs</h2>
        {found.length > PAGE_SIZE && (
          <div className="row">
            <span className="hint">
              {formatCount(start + 1)}–{formatCount(start + page.length)} of{' '}
              {formatCount(found.length)}
            </span>
            <IconButton
              icon={ChevronLeft}
              label="Newer runs"
              disabled={start === 0}
              onClick={() => setStart(start - PAGE_SIZE)}
            />
            <IconButton
              icon={ChevronRight}
              label="Older runs"
              disabled={start + PAGE_SIZE >= found.length}
              onClick={() => setStart(start + PAGE_SIZE)}
            />
          </div>
        )}
        <input
          className="input"
          type="text"
          aria-label="Find runs"
          placeholder="Find by name or note"
          value={words}
          onChange={(event) => {
            setWords(event.target.value);
            setStart(0);
          }}
        />
      </div>
      <div key={start} className="table-scroll">
        <table className="table" aria-label="Runs">
          <thead>
            <tr>
              <th scope="col">
                <span className="spoken">Compare</span>
              </th>
              <th scope="col" className="cell-text">
                Run
              </th>
              <th scope="col" className="cell-text">
                Settings
              </th>
              <th scope="col">Result</th>
              <th scope="col">Peak of S</th>
              <th scope="col" className="cell-text">
                State
              </th>
            </tr>
          </thead>
          <tbody>
            {page.map((run) => (
              <RunRow key={run.id} run={run} {...selection} />
            ))}
          </tbody>
        </table>
        {found.length === 0 && <p className="hint run-none">No run matches.</p>}
      </div>
    </div>
  );
}
