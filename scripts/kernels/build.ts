// Compiles the kernels with and without fused multiply-add. Both binaries go into a TypeScript
// module, so that the library needs no file access to start.
import { mkdirSync, writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';

async function compile(features: string): Promise<string> {
  let binary: Uint8Array | undefined;
  const { error } = await asc.main(
    [
      'src/kernels/assembly/index.ts',
      ...['--outFile', 'kernels.wasm', '--runtime', 'stub', '--enable', features],
      // Warning 112 is about SIMD values in exports, and these pass only between our own files.
      ...['--disableWarning', '112'],
      ...['-O3', '--noAssert', '--uncheckedBehavior', 'always', '--use', 'abort='],
    ],
    {
      stderr: process.stderr,
      writeFile(_name, contents) {
        if (typeof contents !== 'string') binary = contents;
      },
    },
  );
  if (error || !binary) throw new Error('The kernels did not compile.');
  return Buffer.from(binary).toString('base64');
}

const binaries = {
  plainBinary: await compile('simd'),
  fusedBinary: await compile('simd,relaxed-simd'),
};
mkdirSync('src/kernels/generated', { recursive: true });
writeFileSync(
  'src/kernels/generated/binaries.ts',
  Object.entries(binaries)
    .map(([name, base64]) => `export const ${name}: string = '${base64}';\n`)
    .join(''),
);
