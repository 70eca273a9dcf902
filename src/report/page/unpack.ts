// Reads what ../pack.ts wrote.
import type { Page } from '../figures.js';

interface Pointer {
  readonly typed: 'f32' | 'i32';
  readonly from: number;
  readonly to: number;
}

function isPointer(value: unknown): value is Pointer {
  return typeof value === 'object' && value !== null && 'typed' in value;
}

export async function unpack(base64: string): Promise<Page> {
  const binary = atob(base64);
  const zipped = new Uint8Array(binary.length);
  for (let k = 0; k < binary.length; k++) zipped[k] = binary.charCodeAt(k);
  const stream = new Blob([zipped]).stream().pipeThrough(new DecompressionStream('gzip'));
  const bytes = await new Response(stream).arrayBuffer();
  const start = 4 + new DataView(bytes).getUint32(0, true);
  return JSON.parse(new TextDecoder().decode(bytes.slice(4, start)), (_, value: unknown) => {
    if (!isPointer(value)) return value;
    const own = bytes.slice(start + value.from, start + value.to);
    return value.typed === 'f32' ? new Float32Array(own) : new Int32Array(own);
  }) as Page;
}
