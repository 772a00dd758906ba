// Derives each system's icon from resources/icons/icon.svg.
import { readFileSync, writeFileSync } from 'node:fs';
import { Resvg } from '@resvg/resvg-js';
import { BICUBIC, createICNS, createICO } from 'png2icons';
import { product } from './product.ts';

const LOSSLESS = 0;
const svg = readFileSync(`${product.icon}.svg`);
const png = (value: number): Buffer =>
  new Resvg(svg, { fitTo: { mode: 'width', value } }).render().asPng();

const large = png(1024);
const icons = {
  png: png(512),
  icns: createICNS(large, BICUBIC, LOSSLESS),
  // Bitmaps for the small sizes and PNG for the rest, as a Windows executable wants them.
  ico: createICO(large, BICUBIC, LOSSLESS, false, true),
};
for (const [extension, bytes] of Object.entries(icons)) {
  if (!bytes) throw new Error(`The .${extension} icon could not be made.`);
  writeFileSync(`${product.icon}.${extension}`, bytes);
}
