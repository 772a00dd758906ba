import { useState, type ReactNode } from 'react';
import { range } from '../../../src/base/numbers.ts';
import { PanelPlot } from '../panel-plot.tsx';
import type { AxisSpec, FigureProps, Shade } from '../types.ts';
import type { Entry } from './entries.ts';
import {
  EnlargeButtons,
  EntryPicker,
  gridViews,
  ViewSwitch,
  type GridView,
} from './grid-tools.tsx';
import { bodeRows, bodeTable, FREQUENCY, type BodeContents } from './rows.ts';

/** With more inputs or outputs the panels are too small to read, so one entry is shown at a time. */
const LARGEST_GRID = 6;

interface BodePlotProps extends FigureProps, BodeContents {
  readonly phase?: boolean;
  readonly shaded?: readonly Shade[];
  readonly domainHz?: AxisSpec['domain'];
}

export function BodePlot(props: BodePlotProps): ReactNode {
  const { responses, phase = true, domainHz } = props;
  const [view, setView] = useState<GridView>('Magnitude');
  const [chosen, setChosen] = useState<Entry>();

  const outputs = Math.max(1, ...responses.map(({ response }) => response.outputs));
  const inputs = Math.max(1, ...responses.map(({ response }) => response.inputs));
  const isMimo = outputs * inputs > 1;
  const fitsGrid = isMimo && Math.max(outputs, inputs) <= LARGEST_GRID;
  const enlarged = chosen && chosen.output < outputs && chosen.input < inputs ? chosen : undefined;
  const single = enlarged ?? (fitsGrid ? undefined : { output: 0, input: 0 });
  const grid = single
    ? [[single]]
    : range(outputs).map((output) => range(inputs).map((input) => ({ output, input })));
  const available = phase ? gridViews.Both : gridViews.Magnitude;

  return (
    <PanelPlot
      {...props}
      traces={responses}
      x={{ ...FREQUENCY, domain: domainHz }}
      rows={bodeRows(props, grid, phase && !single ? gridViews[view] : available, isMimo)}
      table={(isShown) => bodeTable(responses, isShown, grid.flat(), available, isMimo)}
      tools={
        single
          ? isMimo && <EntryPicker entry={single} {...{ outputs, inputs }} onChange={setChosen} />
          : phase && <ViewSwitch view={view} onChange={setView} />
      }
      overlay={(layout) =>
        fitsGrid && (
          <EnlargeButtons
            {...{ layout, grid }}
            isEnlarged={single !== undefined}
            onToggle={(entry) => setChosen(single ? undefined : entry)}
          />
        )
      }
    />
  );
}
