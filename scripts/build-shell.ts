import { build, type Plugin } from 'vite';

/** The shell imports the compiled service beside it, which finds its solver by its own path. */
const compiledSource: Plugin = {
  name: 'compiled-source',
  enforce: 'pre',
  resolveId: (id) =>
    id.startsWith('../src/')
      ? { id: id.replace('../src/', '../').replace(/\.ts$/, '.js'), external: true }
      : null,
};

/** A sandboxed preload script can be neither an ES module nor more than one file. */
const parts = [
  { entry: 'electron/main.ts', format: 'es', entryFileNames: 'main.js' },
  { entry: 'electron/preload/index.ts', format: 'cjs', entryFileNames: 'preload.cjs' },
] as const;

export async function buildShell(outDir: string): Promise<void> {
  for (const { entry, ...output } of parts) {
    await build({
      configFile: false,
      logLevel: 'warn',
      plugins: [compiledSource],
      build: {
        ssr: entry,
        outDir,
        emptyOutDir: false,
        rolldownOptions: { external: ['electron'], makeAbsoluteExternalsRelative: false, output },
      },
    });
  }
}
