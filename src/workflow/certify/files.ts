import type { Certificate } from '../../certify/checker/certificate.ts';
import { jsonFile, type TextFile } from '../results.ts';
import type { CertifyResult } from './certify.ts';

export const CERTIFICATE_FILE = 'certificate.json';
/** A design's own folder may take these, so none has the name of a design's file. */
export const CERTIFY_FILES = [CERTIFICATE_FILE, 'best.json', 'map.csv'];

/** The claim and the region are easy to read at the top; the long parts take a line each. */
export function certificateFiles(certificate: Certificate | null): TextFile[] {
  if (!certificate) return [];
  const { problem, evidence, ...claim } = certificate;
  const lines = (fields: object, indent: string): string =>
    Object.entries(fields)
      .filter(([, value]) => value !== undefined)
      .map(([key, value]) => `${indent}"${key}": ${JSON.stringify(value)}`)
      .join(',\n');
  const part = (name: string, fields: object): string =>
    `  "${name}": {\n${lines(fields, '    ')}\n  }`;
  const text = `{\n${lines(claim, '  ')},\n${part('problem', problem)},\n${part('evidence', evidence)}\n}\n`;
  return [{ name: CERTIFICATE_FILE, text }];
}

export function certifyFiles({ certificate, controller, map, region }: CertifyResult): TextFile[] {
  const rows = map?.y.flatMap((y, i) =>
    map.x.flatMap((x, j) => (map.isInside[i][j] ? `${x},${y},${map.gamma[i][j] ?? 'inf'}\n` : [])),
  );
  return [
    ...certificateFiles(certificate),
    ...(controller ? [jsonFile('best.json', controller)] : []),
    ...(rows
      ? [
          {
            name: 'map.csv',
            text: `${region.parameters.map(({ name }) => name).join()},gamma\n${rows.join('')}`,
          },
        ]
      : []),
  ];
}
