import { InputError } from '../../../src/base/errors.ts';
import { responseBoundSchema, type ResponseBound } from '../../../src/specify/hard-limits.ts';
import { validated } from '../../../src/formats/json.ts';
import { parseNumber } from '../../ui/format.ts';

export type BoundForm = Omit<ResponseBound, 'points'> & { corners: string };

export const formOfBound = ({ points, ...bound }: ResponseBound): BoundForm => ({
  ...bound,
  corners: points.map(({ hz, db }) => `${hz}=${db}`).join(', '),
});

/** Commas part the corners, so a number takes a decimal point. */
export function readBound({ corners, ...bound }: BoundForm): ResponseBound | undefined {
  if (corners === '') return undefined;
  const points = corners.split(/[,;]/).map((corner) => {
    const numbers = corner
      .split('=')
      .map((part) => (/\S\s+\S/.test(part) ? undefined : parseNumber(part)));
    const [hz, db] = [numbers.at(0), numbers.at(1)];
    if (numbers.length === 2 && hz !== undefined && db !== undefined && hz > 0) return { hz, db };
    throw new InputError(
      `"${corner.trim()}" is no corner: write each as Hz=dB, such as 2.5=-40, with commas between them.`,
    );
  });
  return validated(responseBoundSchema, { ...bound, points }, 'The bound');
}
