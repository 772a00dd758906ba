import { SaxesParser } from 'saxes';
import { InputError } from '../../base/errors.ts';
import { limits } from '../../base/limits.ts';
import { quoted } from '../../base/phrases.ts';
import type { ZipEntry } from '../zip.ts';

export type Attributes = Partial<Record<string, string>>;

/** Tags come without their namespace prefix. */
export interface XmlHandlers {
  readonly open: (tag: string, attributes: Attributes) => void;
  readonly text?: (text: string) => void;
  readonly close?: (tag: string) => void;
}

/** Far above Excel's 32,767 characters in a cell. */
const LONGEST_TOKEN = 2 ** 24;

const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

/** Streams one part of a workbook, so that a large sheet is never held as a tree. */
export function walkXml(entry: ZipEntry, file: string, { open, text, close }: XmlHandlers): void {
  const refuse = (): never => {
    throw new InputError(`${file} is a damaged workbook (${quoted(entry.name)}): save it again.`);
  };
  const parser = new SaxesParser({ position: false, xmlns: false } as const);
  const decoder = new TextDecoder();
  let [depth, sinceTag] = [0, 0];
  parser.on('error', refuse);
  parser.on('opentag', ({ name, attributes }) => {
    if (++depth > limits.nesting)
      throw new InputError(
        `${file} is a damaged workbook (${quoted(entry.name)} is nested more than ${limits.nesting} deep): save it again.`,
      );
    sinceTag = 0;
    open(localName(name), attributes);
  });
  parser.on('closetag', ({ name }) => {
    depth--;
    close?.(localName(name));
  });
  if (text) for (const event of ['text', 'cdata'] as const) parser.on(event, text);
  for (const piece of entry.pieces()) {
    if ((sinceTag += piece.length) > LONGEST_TOKEN) refuse();
    parser.write(decoder.decode(piece, { stream: true }));
  }
  parser.close();
}
