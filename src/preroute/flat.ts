interface Kind<T> {
  new (buffer: SharedArrayBuffer): T;
  readonly BYTES_PER_ELEMENT: number;
}

/** A large typed array. The collector does not count a shared buffer, and for each plain one would go over the whole design again. */
export function flat<T>(kind: Kind<T>, length: number): T {
  return new kind(new SharedArrayBuffer(kind.BYTES_PER_ELEMENT * length));
}
