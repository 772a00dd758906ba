// MATLAB's MAT-files, versions 4 to 7.3.
import { viewOf } from '../byte-view.ts';
import type { DataFile } from '../data-file.ts';
import { requireReadableSize } from '../text.ts';
import { loadHdf5 } from './hdf5.ts';
import { withObjects } from './objects.ts';
import { MatReading } from './reading.ts';
import type { Contents } from './values.ts';
import { listVariables } from './variables.ts';
import { isVersion4, readVersion4 } from './version-4.ts';
import { HEADER_BYTES, readVersion5 } from './version-5.ts';
import { readVersion73 } from './version-7-3.ts';

const VERSION = { tagged: 0x0100, hdf5: 0x0200 } as const;

/** The header ends in the version and the letters MI, both as 16-bit numbers. */
function headerOf(bytes: Uint8Array): { version: number; isLittleEndian: boolean } | undefined {
  const mark = String.fromCharCode(...bytes.subarray(HEADER_BYTES - 2, HEADER_BYTES));
  // Its text has no zero in the first four bytes, which keeps other binary formats out.
  if ((mark !== 'IM' && mark !== 'MI') || bytes.subarray(0, 4).includes(0)) return undefined;
  const isLittleEndian = mark === 'IM';
  const version = viewOf(bytes).getUint16(HEADER_BYTES - 4, isLittleEndian);
  const isKnown = version === VERSION.tagged || version === VERSION.hdf5;
  return isKnown ? { version, isLittleEndian } : undefined;
}

/** Also one that is damaged, as long as it begins like a MAT-file. */
export const isMatFile = (bytes: Uint8Array): boolean =>
  /^MATLAB \d\.\d MAT-file/.test(String.fromCharCode(...bytes.subarray(0, 20))) ||
  headerOf(bytes) !== undefined ||
  isVersion4(bytes);

/** Await this before `readMat`. It loads the HDF5 library, and only for a file of version 7.3. */
export async function prepareMat(bytes: Uint8Array): Promise<void> {
  if (headerOf(bytes)?.version === VERSION.hdf5) await loadHdf5();
}

function contentsOf(bytes: Uint8Array, reading: MatReading): Contents {
  const header = headerOf(bytes);
  if (header?.version === VERSION.hdf5) return readVersion73(bytes, reading);
  if (header) return readVersion5(bytes, header.isLittleEndian, reading);
  if (isVersion4(bytes)) return readVersion4(bytes, reading);
  throw reading.damaged('it has no valid header');
}

/** Arrays may share the memory of `bytes` and of each other's reads: change neither. */
export function readMat(bytes: Uint8Array, name: string): DataFile {
  requireReadableSize(bytes, name);
  const contents = contentsOf(bytes, new MatReading(name));
  const reading = new MatReading(name);
  if (contents.variables.size === 0) throw reading.error('it holds no variables: save it again');
  const variables = listVariables(withObjects(contents, reading), reading);
  return { format: 'mat', variables, warnings: reading.warnings };
}
