import { FileUp } from 'lucide-react';
import type { ReactNode } from 'react';
import { useProject } from '../../state/app-state.ts';
import { chooseFiles } from '../../state/importing.ts';
import { showTool, useNavigation, usePlantInView } from '../../state/navigation.ts';
import { Button } from '../../ui/button.tsx';
import { EmptyState } from '../../ui/empty-state.tsx';
import { ExcitationScreen } from './excitation/excitation-screen.tsx';
import { FileScreen } from './file-screen.tsx';
import { RecordsScreen } from './records/records-screen.tsx';
import { openEditor } from './typed/editor-state.ts';
import { ModelEditor } from './typed/model-editor.tsx';

export function DataScreen(): ReactNode {
  const { plants } = useProject().workspace;
  const place = usePlantInView(plants.length);
  const tool = useNavigation((navigation) => navigation.tool);
  if (tool === 'model-editor') return <ModelEditor />;
  if (tool === 'excitation') return <ExcitationScreen />;
  const recording = plants.at(place)?.recording;
  if (recording)
    return (
      <RecordsScreen key={`${place} ${recording.records[0].file}`} {...{ place, recording }} />
    );
  if (plants.length > 0) return <FileScreen place={place} />;
  return (
    <EmptyState
      icon={FileUp}
      title="Drop a measurement here"
      action={
        <div className="button-row">
          <Button variant="primary" onClick={chooseFiles}>
            Import a file…
          </Button>
          <Button onClick={() => openEditor()}>Type a model</Button>
          <Button onClick={() => showTool('excitation')}>Make an excitation</Button>
        </div>
      }
    >
      A frequency response, time records or a model: as a table, a workbook, or a MAT, NumPy or
      Universal file. If you have yet to measure, start with the signal to play.
    </EmptyState>
  );
}
