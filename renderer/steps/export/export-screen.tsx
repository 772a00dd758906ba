import { Download, FileX } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import { logSpaced } from '../../../src/base/numbers.ts';
import { systemResponse } from '../../../src/lti/sweep.ts';
import { AxisPicker } from '../../loop/axis-picker.tsx';
import { ControllerNotice } from '../../loop/controller-notice.tsx';
import { loopBand, onAxis } from '../../loop/curves.ts';
import { BodePlot } from '../../plots/index.ts';
import { useIsTuning, useProject } from '../../state/app-state.ts';
import { useAxisInView } from '../../state/navigation.ts';
import type { Design } from '../../state/resources.ts';
import { Button } from '../../ui/button.tsx';
import { EmptyState } from '../../ui/empty-state.tsx';
import { formatHz, formatMoment } from '../../ui/format.ts';
import { Card, Panel, Screen } from '../../ui/layout.tsx';
import { RemarksPanel } from '../../ui/message.tsx';
import { Badge } from '../../ui/tone.tsx';
import { FilePreview } from './file-preview.tsx';
import { reasonNotToSave, saveDesign } from './save.ts';
import { TargetPanel } from './target-panel.tsx';

const CURVE_POINTS = 800;
const LISTED_EXPORTS = 20;

function SamplingPlot({ design, busy }: { design: Design; busy: boolean }): ReactNode {
  const axis = useAxisInView(design.result.goals.length);
  const responses = useMemo(() => {
    const { sampleRateHz } = design.settings.target;
    const grid = logSpaced(...loopBand(design.result.goals, sampleRateHz), CURVE_POINTS);
    return [
      { id: 'sampled', label: `Sampled at ${formatHz(sampleRateHz)}`, system: design.discrete },
      { id: 'designed', label: 'As designed', system: design.controller },
    ].map(({ system, ...trace }) => ({
      ...trace,
      response: onAxis(systemResponse(system, grid), axis),
    }));
  }, [design, axis]);
  return <BodePlot title="Controller K" {...{ responses, busy }} />;
}

function SavedPanel(): ReactNode {
  const project = useProject();
  const studies = new Set(project.runs.filter(({ study }) => study).map(({ id }) => id));
  const exports = project.exports.filter(({ runId }) => !studies.has(runId));
  if (exports.length === 0) return null;
  return (
    <Panel title="Saved">
      <ul className="saved-exports">
        {exports
          .slice(-LISTED_EXPORTS)
          .reverse()
          .map(({ id, runId, folder, savedAt, stale }) => (
            <li key={id}>
              <div className="row">
                Run {runId} · {formatMoment(savedAt)}
                <Badge tone={stale ? 'warning' : 'success'}>{stale ? 'Outdated' : 'Current'}</Badge>
              </div>
              <p className="hint">{folder}</p>
            </li>
          ))}
      </ul>
    </Panel>
  );
}

export function ExportScreen({ design }: { design: Design }): ReactNode {
  const project = useProject();
  const busy = useIsTuning();
  const reason = reasonNotToSave(project, design, busy);
  const { result } = design;
  return (
    <Screen
      panels={
        <>
          <TargetPanel
            target={project.workspace.target ?? project.inputs?.target ?? design.settings.target}
          />
          {result.goals.length > 1 && (
            <Panel title="Axis in view">
              <AxisPicker axes={result.goals.length} />
            </Panel>
          )}
          <RemarksPanel warnings={result.warnings} />
          <SavedPanel />
        </>
      }
      footer={
        <>
          <p id="save-hint" className="hint">
            {reason ??
              'C99 code, the coefficients as JSON, and a design file that repeats this run.'}
          </p>
          <Button
            variant="primary"
            icon={Download}
            aria-describedby="save-hint"
            disabled={reason !== undefined}
            onClick={() => saveDesign(project, design)}
          >
            Save the files…
          </Button>
        </>
      }
    >
      <ControllerNotice />
      {result.status === 'ok' ? (
        <FilePreview runId={design.runId} canCopy={reason === undefined} />
      ) : (
        <EmptyState icon={FileX} title="There is no code for this controller">
          Only a controller that passes the loop check is exported.
        </EmptyState>
      )}
      <Card kind="short-plot">
        <SamplingPlot {...{ design, busy }} />
      </Card>
    </Screen>
  );
}
