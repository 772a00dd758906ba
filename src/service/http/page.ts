// The built renderer's files, as both the loopback server and the Electron shell hand them out.
import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const rendererFolder = fileURLToPath(new URL('../../../dist/renderer', import.meta.url));

const contentSecurityPolicy = [
  "default-src 'none'",
  // The plots run our WebAssembly kernels.
  "script-src 'self' 'wasm-unsafe-eval'",
  "style-src 'self'",
  // A plot becomes a PNG by way of an image of its SVG.
  "img-src 'self' blob:",
  "font-src 'self'",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

export const securityHeaders = {
  'Content-Security-Policy': contentSecurityPolicy,
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Referrer-Policy': 'no-referrer',
  'X-Content-Type-Options': 'nosniff',
  'Cache-Control': 'no-store',
} as const;

const contentTypes = new Map([
  ['.html', 'text/html; charset=utf-8'],
  ['.js', 'text/javascript; charset=utf-8'],
  ['.css', 'text/css; charset=utf-8'],
  ['.svg', 'image/svg+xml'],
  ['.png', 'image/png'],
  ['.woff2', 'font/woff2'],
  ['.wasm', 'application/wasm'],
]);

/** With no leading dot, backslash, colon or escape in any part, a path cannot leave its folder. */
const PLAIN_PATH = /^(\/[\w-][\w.-]*)+$/;

export interface PageFile {
  readonly type: string;
  readonly bytes: Uint8Array<ArrayBuffer>;
}

/** The file that a URL's path names, or `undefined` if the page has none such. */
export async function readPageFile(folder: string, urlPath: string): Promise<PageFile | undefined> {
  const path = urlPath === '/' ? '/index.html' : urlPath;
  const type = contentTypes.get(extname(path));
  if (type === undefined || !PLAIN_PATH.test(path)) return undefined;
  const bytes = await readFile(join(folder, path)).catch(() => undefined);
  return bytes && { type, bytes };
}
