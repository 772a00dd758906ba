// Node takes longer to load the command line's several hundred modules one by one than to tune an axis.
import { dirname, join, posix, relative, resolve, sep } from 'node:path';
import { build, type Plugin } from 'vite';

const ENTRY = 'cli/main.js';
/** Loaded on demand, and with files of their own beside them. */
const UNBUNDLED = ['h5wasm', 'open'];

/** Each module keeps the address of its compiled twin, by which it finds threads, processes and resources. */
const ownAddresses = (compiled: string): Plugin => ({
  name: 'own-addresses',
  transform(code, id) {
    if (!code.includes('import.meta.url') || !resolve(id).startsWith(compiled)) return null;
    const twin = relative(dirname(join(compiled, ENTRY)), id).replaceAll(sep, posix.sep);
    const address = `new URL(${JSON.stringify(twin)}, import.meta.url).href`;
    return code.replaceAll('import.meta.url', address);
  },
});

/** Replaces the compiled entry by a bundle. The other compiled modules stay, for the library and the threads. */
export async function bundleCommandLine(compiled: string): Promise<void> {
  await build({
    configFile: false,
    logLevel: 'warn',
    plugins: [ownAddresses(compiled)],
    ssr: { noExternal: true, external: UNBUNDLED },
    build: {
      ssr: join(compiled, ENTRY),
      outDir: compiled,
      emptyOutDir: false,
      license: { fileName: 'cli/bundled-licenses.md' },
      rolldownOptions: {
        output: { entryFileNames: ENTRY, chunkFileNames: 'cli/bundled-[hash].js' },
      },
    },
  });
}
