// The page has a scheme of its own. Under file: it could read the whole disk, and get no headers.
import { protocol } from 'electron';
import { readPageFile, rendererFolder, securityHeaders } from '../src/service/http/page.ts';

const SCHEME = 'app';
export const PAGE_ORIGIN = `${SCHEME}://loopwright`;
export const PAGE_URL = `${PAGE_ORIGIN}/`;

/** Must run before the app is ready. */
export function registerPageScheme(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, supportFetchAPI: true } },
  ]);
}

export function servePage(): void {
  protocol.handle(SCHEME, async ({ url }) => {
    const file =
      url.startsWith(PAGE_URL) && (await readPageFile(rendererFolder, new URL(url).pathname));
    if (!file) return new Response(null, { status: 404, headers: securityHeaders });
    return new Response(file.bytes, { headers: { ...securityHeaders, 'Content-Type': file.type } });
  });
}
