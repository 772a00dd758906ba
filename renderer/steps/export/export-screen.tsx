import { Download, FileX } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import { logSpaced } from '../../../src/base/numbers.ts';
import { systemResponse } from '../../../src/lti/sweep.ts';
import { AxisPicker } from '../../loop/axis-picker.tsx';
import { ControllerNotice } from '../../loop/controller-notice.tsx';
import { asDesigned, loopBand, onAxis } from '../../loop/curves.ts';
import { BodePlot } from '../../plots/index.ts';
import { useIsTuning, useProject } from '../../state/app-state.ts';
import { useAxisInView } from '../../state/navigation.ts';
import type { Design } from '../../state/resources.ts';
import { useResource } from '../../state/resource.ts';
import { Button } from '../../ui/button.tsx';
import { Callout } from '../../ui/callout.tsx';
import { EmptyState, Loading } from '../../ui/empty-state.tsx';
import { formatHz, formatMoment } from '../../ui/format.ts';
import { Card, Panel, Screen } from '../../ui/layout.tsx';
import { Message, RemarksPanel } from '../../ui/message.tsx';
import { Badge } from '../../ui/tone.tsx';
import { FilePreview } from './file-preview.tsx';
import { FormatsPanel } from './formats-panel.tsx';
import { RecheckCard } from './recheck-card.tsx';
import { reasonNotToSave, saveDesign } from './save.ts';
import { designExports } from './saved.ts';
import { exportChecks, exportRequest } from './settings.ts';
import { NamesPanel, RangesPanel } from './signal-panels.tsx';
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
      { id: 'designed', label: 'As designed', system: asDesigned(design.controller, design.cases) },
    ].map(({ system, ...trace }) => ({
      ...trace,
      response: onAxis(systemResponse(system, grid), axis),
    }));
  }, [design, axis]);
  return <BodePlot title="Controller K" {...{ responses, busy }} />;
}

function SavedPanel(): ReactNode {
  const project = useProject();
  const exports = designExports(project);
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
  const { result, runId } = design;
  const axes = result.goals.length;
  const axis = useAxisInView(axes);
  const request = exportRequest(runId, project.workspace);
  const checked = useResource(exportChecks, result.status === 'ok' ? request : null);
  const { outcome, files = [] } = checked.value ?? {};
  const reason =
    reasonNotToSave(project, design, busy) ??
    (outcome?.refusal ? 'This export is refused.' : checked.error);
  return (
    <Screen
      panels={
        <>
          <TargetPanel
            target={project.workspace.target ?? project.inputs?.target ?? design.settings.target}
          />
          <FormatsPanel />
          {axes > 1 && (
            <Panel title="Axis in view">
              <AxisPicker axes={axes} />
            </Panel>
          )}
          <RangesPanel of="exporting" {...{ axes, axis }} />
          <NamesPanel of="exporting" {...{ axes, axis }} />
          <RemarksPanel warnings={result.warnings} />
          <SavedPanel />
        </>
      }
      footer={
        <>
          <p id="save-hint" className="hint">
            {reason ?? 'The code with its self-tests, and a design file that repeats this run.'}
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
      {outcome?.refusal && (
        <Callout tone="danger" title="Refused:">
          <Message text={outcome.refusal} />
        </Callout>
      )}
      {outcome?.warnings.map((warning) => (
        <Callout key={warning} tone="warning">
          <Message text={warning} />
        </Callout>
      ))}
      {outcome && <RecheckCard outcome={outcome} />}
      {files.length > 0 && (
        <FilePreview files={files} canCopy={reason === undefined && !checked.isLoading} />
      )}
      {result.status === 'ok' ? (
        !outcome && <Loading error={checked.error} />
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
