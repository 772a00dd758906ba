import type { CSSProperties, ReactNode } from 'react';
import { Swatch } from '../frame/legend.tsx';
import type { Pen } from '../pens.ts';

export interface Reading {
  readonly heading: string;
  readonly lines: readonly { readonly pen: Pen; readonly values: readonly string[] }[];
  readonly position: CSSProperties;
}

const spoken = ({ heading, lines }: Reading): string =>
  [heading, ...lines.map(({ pen, values }) => `${pen.label} ${values.join(', ')}`)].join('; ');

export function Readout({
  reading,
  isAnnounced,
}: {
  reading?: Reading;
  isAnnounced: boolean;
}): ReactNode {
  return (
    <>
      <span className="plot-spoken" aria-live="polite">
        {reading && isAnnounced && spoken(reading)}
      </span>
      {reading && (
        <div className="plot-readout" style={reading.position} aria-hidden>
          <strong>{reading.heading}</strong>
          <table>
            <tbody>
              {reading.lines.map(({ pen, values }) => (
                <tr key={pen.id}>
                  <th>
                    <Swatch pen={pen} /> {pen.label}
                  </th>
                  {values.map((value, i) => (
                    <td key={i}>{value}</td>
                  ))}
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      )}
    </>
  );
}
