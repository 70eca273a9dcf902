// Writes GDSII streams, in nanometres.

function record(type, form, data = Buffer.alloc(0)) {
  return Buffer.concat([Buffer.from([(data.length + 4) >> 8, (data.length + 4) & 255, type, form]), data]);
}

const shorts = (type, ...values) => record(type, 2, Buffer.from(Int16Array.from(values).buffer).swap16());
const longs = (type, values) => record(type, 3, Buffer.from(Int32Array.from(values).buffer).swap32());
const text = (type, value) =>
  record(type, 6, Buffer.from(Buffer.byteLength(value) % 2 ? `${value}\0` : value));

function real(value) {
  const exponent = Math.floor(Math.log2(value) / 4) + 1;
  const bytes = Buffer.alloc(8);
  bytes.writeBigUInt64BE(BigInt(Math.round((value / 16 ** exponent) * 2 ** 56)));
  bytes[0] = exponent + 64;
  return bytes;
}

const element = (kind, ...records) => Buffer.concat([record(kind, 0), ...records, record(0x11, 0)]);
const on = ([layer, datatype], type = 0x0e) => [shorts(0x0d, layer), shorts(type, datatype)];

export const polygon = (layer, ...xy) => element(0x08, ...on(layer), longs(0x10, [...xy, xy[0], xy[1]]));
export const box = (layer, x0, y0, x1, y1) => polygon(layer, x0, y0, x1, y0, x1, y1, x0, y1);
export const label = (layer, name, x, y) =>
  element(0x0c, ...on(layer, 0x16), longs(0x10, [x, y]), text(0x19, name));

export const path = (layer, { width, type = 0, ends = [] }, ...xy) =>
  element(
    0x09,
    ...on(layer),
    shorts(0x21, type),
    longs(0x0f, [width]),
    ...ends.map((end, i) => longs(0x30 + i, [end])),
    longs(0x10, xy),
  );

/** With `counts`, an array, whose three points are its origin and its far column and row. */
export const use = (name, { reflect, degrees, times, counts }, ...xy) =>
  element(
    counts ? 0x0b : 0x0a,
    text(0x12, name),
    record(0x1a, 1, Buffer.from([reflect ? 0x80 : 0, 0])),
    ...(times ? [record(0x1b, 5, real(times))] : []),
    ...(degrees ? [record(0x1c, 5, real(degrees))] : []),
    ...(counts ? [shorts(0x13, ...counts)] : []),
    longs(0x10, xy),
  );

export const gds = (cells) =>
  Buffer.concat([
    shorts(0, 600),
    shorts(1, ...Array(12).fill(1)),
    text(2, 'library'),
    record(3, 5, Buffer.concat([real(1e-3), real(1e-9)])),
    ...Object.entries(cells).flatMap(([name, elements]) => [
      shorts(5, ...Array(12).fill(1)),
      text(6, name),
      ...elements,
      record(7, 0),
    ]),
    record(4, 0),
  ]);
