// Axis-aligned rectangles, held as boxes that are flat along one axis.

/** One face of a box, in the order of a box's numbers. */
export function faceOf(boxes: Int32Array, from: number, face: number): number[] {
  return Array.from(boxes.subarray(from, from + 6)).with((face + 3) % 6, boxes[from + face]);
}

/** Divides rectangles normal to `axis` by a box's shadow along that axis. Those given may be altered. */
export function divideRectangles(
  rectangles: readonly number[][],
  axis: number,
  boxes: ArrayLike<number>,
  from: number,
): { inside: number[][]; outside: number[][] } {
  const across = [(axis + 1) % 3, (axis + 2) % 3];
  const inside: number[][] = [];
  const outside: number[][] = [];
  for (const rectangle of rectangles) {
    if (across.some((a) => boxes[from + a] >= rectangle[a + 3] || boxes[from + a + 3] <= rectangle[a])) {
      outside.push(rectangle);
      continue;
    }
    for (const a of across) {
      if (boxes[from + a] > rectangle[a]) outside.push(rectangle.with(a + 3, boxes[from + a]));
      if (boxes[from + a + 3] < rectangle[a + 3]) outside.push(rectangle.with(a, boxes[from + a + 3]));
      rectangle[a] = Math.max(rectangle[a], boxes[from + a]);
      rectangle[a + 3] = Math.min(rectangle[a + 3], boxes[from + a + 3]);
    }
    inside.push(rectangle);
  }
  return { inside, outside };
}

/** Joins rectangles of one plane that share a whole side. Those given may be altered. */
export function joinRectangles(rectangles: number[][], axis: number): number[][] {
  for (const along of [(axis + 1) % 3, (axis + 2) % 3]) {
    const other = 3 - axis - along;
    const order = (p: number[], q: number[]): number => p[other] - q[other] || p[other + 3] - q[other + 3];
    const joined: number[][] = [];
    for (const rectangle of rectangles.sort((p, q) => order(p, q) || p[along] - q[along])) {
      const last = joined.at(-1);
      if (last && order(last, rectangle) === 0 && last[along + 3] === rectangle[along])
        last[along + 3] = rectangle[along + 3];
      else joined.push(rectangle);
    }
    rectangles = joined;
  }
  return rectangles;
}
