import '@fontsource-variable/inter';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { BodePlot, LinePlot, LinkedPlots, NyquistPlot } from '../../../renderer/plots/index.ts';
import './page.css';

const kinds = { bode: BodePlot, line: LinePlot, nyquist: NyquistPlot };
const root = createRoot(document.getElementById('root'));

/** Draws each `{ kind, ...props }` as a plot, all of them linked. */
window.showPlots = (plots) =>
  flushSync(() =>
    root.render(
      <LinkedPlots>
        {plots.map(({ kind, ...props }) => {
          const Plot = kinds[kind];
          return <Plot key={props.title} {...props} />;
        })}
      </LinkedPlots>,
    ),
  );
