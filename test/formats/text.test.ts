import { describe, expect, it } from 'vitest';
import { limits } from '../../src/base/limits.ts';
import { decodeText } from '../../src/formats/text.ts';
import { refusal, utf8 } from './support.ts';

const TEXT = 'Phase (°)\n–1.5\n';
const utf16 = (text) => Buffer.from(text, 'utf16le');
const latin1 = (text) => Buffer.from(text, 'latin1');

describe('decodeText', () => {
  it.each([
    ['UTF-8', utf8(TEXT)],
    ['UTF-8 with a mark', utf8(`\ufeff${TEXT}`)],
    ['UTF-16LE', utf16(TEXT)],
    ['UTF-16LE with a mark', utf16(`\ufeff${TEXT}`)],
    ['UTF-16BE', utf16(TEXT).swap16()],
    ['UTF-16BE with a mark', utf16(`\ufeff${TEXT}`).swap16()],
    ['Windows-1252', latin1('Phase (\xb0)\n\x961.5\n')],
    ['CRLF', utf8(TEXT.replaceAll('\n', '\r\n'))],
    ['CR', utf8(TEXT.replaceAll('\n', '\r'))],
    ['CRLF converted twice', utf8(TEXT.replaceAll('\n', '\r\r\n'))],
    ['a DOS end mark', utf8(`${TEXT}\x1a`)],
  ])('reads %s', (_, bytes) => expect(decodeText(bytes, 'f')).toBe(TEXT));

  it.each([
    ['MATLAB 5.0 MAT-file, Platform: GLNXA64', /^f is a MATLAB MAT file.*text table/],
    ['PK\x03\x04\x14\0', /xlsx.*text table/],
    ['\x93NUMPY\x01\0', /npy.*text table/],
    ['\x1f\x8b\x08', /gzip.*unpack/],
    ['\xff\xfe\0\0a\0\0\0', /UTF-32.*UTF-8/],
    ['\xff\xfea\0b', /damaged/],
    ['1,2,3\n\0\0\0\0\0\0', /binary/],
    ['', /empty/],
    ['\xef\xbb\xbf \r\n', /empty/],
  ])('refuses %j', (bytes, message) =>
    expect(refusal(() => decodeText(latin1(bytes), 'f'))).toMatch(message),
  );

  it('refuses an oversize file', () => {
    const bytes = new Uint8Array(limits.fileBytes + 1);
    expect(refusal(() => decodeText(bytes, 'f'))).toMatch(/larger than 360 MiB/);
  });
});
