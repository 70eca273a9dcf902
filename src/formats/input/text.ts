// The one way from a file to text, shared by every reader.
import { isUtf8 } from 'node:buffer';
import { createReadStream, readFileSync, statSync } from 'node:fs';
import { InputError } from '../../../solvers/structure/errors.js';
import { errorCode, errorReason } from '../system-error.js';
import { MAX_BYTES } from './limits.js';
import { faultAt, lineAt, located, type Source } from './source.js';

const [LF, CR, DOS_END_OF_FILE] = [0x0a, 0x0d, 0x1a];
const COMMENT_LINE = /^\s*([#*%$]|\/\/)/;
const GZIP = [0x1f, 0x8b];
const BOM = { utf8: [0xef, 0xbb, 0xbf], utf16le: [0xff, 0xfe], utf16be: [0xfe, 0xff] };

function startsWith(bytes: Buffer, mark: readonly number[]): boolean {
  return mark.every((byte, i) => bytes[i] === byte);
}

function tooLarge(file: string): InputError {
  return faultAt(file, undefined, `the text is over the limit of ${MAX_BYTES / 2 ** 20} MiB`);
}

async function readBytes(file: string): Promise<Buffer> {
  const stats = statSync(file);
  if (stats.isDirectory()) throw faultAt(file, undefined, 'this is a folder; name a file');
  if (stats.size > MAX_BYTES) throw tooLarge(file);
  if (stats.isFile()) return readFileSync(file);
  // A pipe does not tell its size. Standard input may be a socket, which cannot be opened again by name.
  const { buffer } = await import('node:stream/consumers');
  const bytes = await buffer(
    createReadStream(file, { end: MAX_BYTES, fd: file === '/dev/stdin' ? 0 : undefined }),
  );
  if (bytes.length > MAX_BYTES) throw tooLarge(file);
  return bytes;
}

async function inflate(file: string, bytes: Buffer): Promise<Buffer> {
  const { gunzipSync } = await import('node:zlib');
  try {
    return gunzipSync(bytes, { maxOutputLength: MAX_BYTES });
  } catch (error) {
    if (errorCode(error) === 'ERR_BUFFER_TOO_LARGE') throw tooLarge(file);
    throw faultAt(file, undefined, 'the gzip data is damaged or cut off');
  }
}

/** Without a byte-order mark, UTF-16 shows in the zero half of each ASCII character. */
function utf16Order(bytes: Buffer): 'utf-16le' | 'utf-16be' | undefined {
  if (startsWith(bytes, BOM.utf16le)) return 'utf-16le';
  if (startsWith(bytes, BOM.utf16be)) return 'utf-16be';
  const sample = bytes.subarray(0, 1024);
  const zeros = [0, 0];
  sample.forEach((byte, i) => (zeros[i % 2] += byte === 0 ? 1 : 0));
  if (Math.max(...zeros) <= sample.length / 8) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

function fromUtf16(file: string, bytes: Buffer, order: string): Buffer {
  try {
    return Buffer.from(new TextDecoder(order, { fatal: true }).decode(bytes));
  } catch {
    throw faultAt(file, undefined, 'this is not text, or is UTF-16 that is damaged; save it as UTF-8');
  }
}

/** Rewrites CRLF and CR as LF in place, which spares a large file a second copy. */
function unifyLineEnds(bytes: Buffer): Buffer {
  let length = bytes.indexOf(CR);
  if (length < 0) return bytes;
  for (let at = length; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte !== CR) bytes[length++] = byte;
    else if (bytes[at + 1] !== LF) bytes[length++] = LF;
  }
  return bytes.subarray(0, length);
}

/** Line by line, so that one stray byte does not garble the UTF-8 in the rest of the file. */
function fromLatin1(file: string, bytes: Buffer, onWarning: Source['onWarning']): string {
  let first: number | undefined;
  const lines = bytes.toString('latin1').split('\n');
  lines.forEach((line, i) => {
    if (!/[\x80-\xff]/.test(line)) return;
    const raw = Buffer.from(line, 'latin1');
    if (isUtf8(raw)) lines[i] = raw.toString();
    else if (!COMMENT_LINE.test(line)) first ??= i + 1;
  });
  if (first)
    onWarning(located(file, first, 'not UTF-8, so read as Latin-1; if names look wrong, save as UTF-8'));
  return lines.join('\n');
}

function decode(file: string, saved: Buffer, onWarning: Source['onWarning']): string {
  const order = utf16Order(saved);
  let bytes = order ? fromUtf16(file, saved, order) : saved;
  while (startsWith(bytes, BOM.utf8)) bytes = bytes.subarray(BOM.utf8.length);
  if (bytes.at(-1) === DOS_END_OF_FILE) bytes = bytes.subarray(0, -1);
  bytes = unifyLineEnds(bytes);
  if (bytes.length > MAX_BYTES) throw tooLarge(file);
  return isUtf8(bytes) ? bytes.toString() : fromLatin1(file, bytes, onWarning);
}

/** With gzip undone. */
export async function readBinary(file: string): Promise<Buffer> {
  const bytes = await readBytes(file).catch((error: unknown) => {
    if (error instanceof InputError) throw error;
    throw faultAt(file, undefined, `cannot read the file: ${errorReason(error)}`);
  });
  return startsWith(bytes, GZIP) ? inflate(file, bytes) : bytes;
}

/** It may alter the bytes. */
export function sourceOf(file: string, bytes: Buffer, onWarning: Source['onWarning']): Source {
  const text = decode(file, bytes, onWarning);
  const zero = text.indexOf('\0');
  if (zero >= 0) throw faultAt(file, lineAt(text, zero), 'this is not text (a zero byte); save it as UTF-8');
  if (!/\S/.test(text)) throw faultAt(file, 1, 'the file is empty');
  return { file, text, onWarning };
}

/** Reads UTF-8, UTF-16 or Latin-1, gzipped or not, and ends every line with `\n` alone. */
export async function readSource(file: string, onWarning: Source['onWarning']): Promise<Source> {
  return sourceOf(file, await readBinary(file), onWarning);
}
