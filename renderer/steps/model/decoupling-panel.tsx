import type { ReactNode } from 'react';
import { figure } from '../../../src/base/phrases.ts';
import type { Fit } from '../../state/resources.ts';
import { Panel } from '../../ui/layout.tsx';

const DIGITS = 4;

export function DecouplingPanel({ fit: { decoupling, rigidBodyGain } }: { fit: Fit }): ReactNode {
  if (!decoupling) {
    return (
      <Panel title="Decoupling">
        <p className="hint">
          {rigidBodyGain
            ? 'The inputs cannot move each output on its own.'
            : 'There is no rigid body to take a static decoupling from.'}
        </p>
      </Panel>
    );
  }
  return (
    <Panel title="Decoupling">
      <div className="table-scroll" role="group" aria-label="Decoupling matrix" tabIndex={0}>
        <table className="table">
          <thead>
            <tr>
              <th scope="col" className="cell-text">
                Input
              </th>
              {decoupling[0].map((_, j) => (
                <th key={j} scope="col">
                  Axis {j + 1}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {decoupling.map((row, i) => (
              <tr key={i}>
                <th scope="row">{i + 1}</th>
                {row.map((value, j) => (
                  <td key={j} title={String(value)}>
                    {figure(value, DIGITS).replace('-', '−')}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <p className="hint">
        Placed before the plant's inputs, this matrix makes the rigid body diagonal. The model
        leaves it out.
      </p>
    </Panel>
  );
}
