// A page's data as base 64 of gzip: the length of a JSON text, that text, then the typed arrays that it points to.
// No name from a user's file is ever part of the page's markup. page/unpack.ts reads it.
import { gzipSync } from 'node:zlib';
import type { Page } from './figures.js';

export function pack(page: Page): string {
  const arrays: Uint8Array[] = [];
  let at = 0;
  const json = JSON.stringify(page, (_, value: unknown) => {
    if (!(value instanceof Float32Array || value instanceof Int32Array)) return value;
    arrays.push(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
    const from = at;
    at += value.byteLength;
    return { typed: value instanceof Float32Array ? 'f32' : 'i32', from, to: at };
  });
  const text = Buffer.from(json);
  const length = Buffer.alloc(4);
  length.writeUInt32LE(text.length);
  return gzipSync(Buffer.concat([length, text, ...arrays])).toString('base64');
}
