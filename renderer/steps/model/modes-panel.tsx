import { useMemo, type ReactNode } from 'react';
import { toHz } from '../../../src/base/numbers.ts';
import { abs } from '../../../src/linalg/complex.ts';
import type { Model } from '../../../src/lti/state-space.ts';
import { dynamicPoles } from '../../loop/curves.ts';
import { Panel } from '../../ui/layout.tsx';

export function ModesPanel({ model }: { model: Model }): ReactNode {
  const modes = useMemo(
    () =>
      dynamicPoles(model)
        .filter(({ im }) => im > 0)
        .map((pole) => ({ hz: toHz(abs(pole)), damping: -pole.re / abs(pole) }))
        .sort((a, b) => a.hz - b.hz),
    [model],
  );
  return (
    <Panel title="Modes">
      {modes.length === 0 ? (
        <p className="hint">The model has no resonance.</p>
      ) : (
        <table className="table">
          <thead>
            <tr>
              <th scope="col" className="cell-text">
                Mode
              </th>
              <th scope="col">Frequency (Hz)</th>
              <th scope="col">Damping (%)</th>
            </tr>
          </thead>
          <tbody>
            {modes.map(({ hz, damping }, k) => (
              <tr key={k}>
                <th scope="row">{k + 1}</th>
                <td>{hz.toFixed(modes[0].hz < 10 ? 3 : 1)}</td>
                <td>{(100 * damping).toFixed(2)}</td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
    </Panel>
  );
}
