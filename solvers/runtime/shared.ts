// Typed arrays that reach a worker without being copied. The collector does not count them either, whereas each
// large plain one would make it go over the whole heap again.

interface Kind<T> {
  new (buffer: SharedArrayBuffer): T;
  readonly BYTES_PER_ELEMENT: number;
}

export function sharedArray<T>(kind: Kind<T>, length: number): T {
  return new kind(new SharedArrayBuffer(kind.BYTES_PER_ELEMENT * length));
}

export function sharedDoubles(values: ArrayLike<number>): Float64Array {
  const array = sharedArray(Float64Array, values.length);
  array.set(values);
  return array;
}
