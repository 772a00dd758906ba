import { useState, type ReactNode } from 'react';
import type { PlacedPanel } from '../chart/panels.ts';
import type { Point } from '../../../src/plot/axis.ts';
import type { Layout } from '../geometry/layout.ts';
import type { Pen } from '../pens.ts';
import type { Controls } from './controls.ts';
import { axisAt } from './panel-controls.ts';
import { PanelCursor } from './panel-cursor.tsx';
import { Stage } from './stage.tsx';
import type { ViewStore } from './view.ts';

interface PanelStageProps {
  readonly title: string;
  readonly view: ViewStore;
  readonly controls: Controls;
  readonly layout: Layout;
  readonly panels: readonly PlacedPanel[];
  readonly pens: readonly Pen[];
}

/** Adds to the stage the choice of which panels are read out. */
export function PanelStage({ title, controls, ...scene }: PanelStageProps): ReactNode {
  const { layout, panels } = scene;
  const [chosen, setChosen] = useState(0);
  const groups = new Set(panels.map((panel) => panel.group)).size;
  const group = chosen % groups;
  const pointAt = (at: Point): void => {
    const [row, column] = [axisAt(layout.rows, at.y), axisAt(layout.columns, at.x)];
    setChosen(panels[row * layout.columns.length + column].group);
    controls.pointAt(at);
  };
  const changeGroup = (sign: number): void => {
    setChosen((group + sign + groups) % groups);
    controls.moveCursor(0);
  };
  return (
    <Stage title={title} controls={{ ...controls, pointAt, ...(groups > 1 && { changeGroup }) }}>
      {(isAnnounced) => <PanelCursor {...scene} group={group} isAnnounced={isAnnounced} />}
    </Stage>
  );
}
