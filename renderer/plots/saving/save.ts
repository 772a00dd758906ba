import { toCsv, type Column } from './csv.ts';
import { drawingOf, type Drawing } from './drawing.ts';
import { fileName } from './file-name.ts';

export type Format = 'svg' | 'png' | 'csv';

const PNG_SCALE = 2;
/** Without it, Excel reads ° and γ in the local code page. */
const BYTE_ORDER_MARK = '\ufeff';
/** The browser may still be reading the address while its save dialog is open. */
const KEEP_ADDRESS_MS = 60_000;

const svgBlob = ({ text }: Drawing): Blob => new Blob([text], { type: 'image/svg+xml' });

async function pngBlob(drawing: Drawing): Promise<Blob> {
  const image = new Image();
  image.src = URL.createObjectURL(svgBlob(drawing));
  try {
    await image.decode();
    const canvas = new OffscreenCanvas(PNG_SCALE * drawing.width, PNG_SCALE * drawing.height);
    canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
    return await canvas.convertToBlob({ type: 'image/png' });
  } finally {
    URL.revokeObjectURL(image.src);
  }
}

interface Source {
  readonly title: string;
  readonly figure: Element | null;
  readonly table: () => Column[];
}

async function contents(format: Format, { title, figure, table }: Source): Promise<Blob> {
  if (format === 'csv') return new Blob([BYTE_ORDER_MARK, toCsv(table())], { type: 'text/csv' });
  if (!figure) throw new Error('The plot is no longer on screen.');
  const drawing = drawingOf(figure, title);
  return format === 'svg' ? svgBlob(drawing) : pngBlob(drawing);
}

/** Hands the file over as a download, for which Electron shows its save dialog. */
export async function savePlot(format: Format, source: Source): Promise<void> {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(await contents(format, source));
  link.download = fileName(source.title, format);
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), KEEP_ADDRESS_MS);
}
