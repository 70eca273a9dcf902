// Wiring and substrates of any size, as structure files. Lengths are in micrometres.
import seedrandom from 'seedrandom';

type Box = number[];

function file(content: object): string {
  return JSON.stringify({ format: 1, units: 'um', ...content });
}

function ports(boxes: readonly Box[]): object[] {
  return boxes.map((box, i) => ({ name: `p${i}`, boxes: [box] }));
}

/** Two layers of n straps with a via at each crossing, fed at its corners. `varies` makes every via another size. */
export function powerMesh(n: number, varies: boolean): string {
  const pitch = 20;
  const straps = Array.from({ length: n }, (_, i) => pitch * (i + 1));
  const end = pitch * (n + 1);
  const vias = straps.flatMap((x, i) =>
    straps.map((y, j) => {
      const half = varies ? 0.4 + (0.4 * (i * n + j)) / (n * n) : 0.6;
      return [x - half, y - half, 0.5, x + half, y + half, 1];
    }),
  );
  const feeds = [straps[0], straps[n - 1]].flatMap((y) => [0, end].map((x) => [x, y - 1, 0, x, y + 1, 0.5]));
  return file({
    regions: [
      { resistivity: 2.2e-8, boxes: straps.map((y) => [0, y - 1, 0, end, y + 1, 0.5]) },
      { resistivity: 9e-8, boxes: vias },
      { resistivity: 2e-8, boxes: straps.map((x) => [x - 1, 0, 1, x + 1, end, 1.8]) },
    ],
    conductors: ports(feeds),
  });
}

/** A resistivity in ohm metres below each depth, from the bottom up. */
export const PROFILES: Record<string, readonly (readonly [depth: number, resistivity: number])[]> = {
  'epi on a heavy bulk': [
    [10, 1e-5],
    [1, 0.15],
    [0, 0.01],
  ],
  'light bulk': [
    [1, 0.2],
    [0, 0.001],
  ],
  uniform: [[0, 0.15]],
};

/** Contacts of 2 to 6 um, a quarter of them strips up to 30 um long, scattered 2 um apart or more over a 128 um die. */
export function scatteredContacts(count: number, profile: string): string {
  const random = seedrandom('contacts');
  const between = (low: number, high: number): number => low + Math.floor(random() * (high - low + 1));
  const boxes: Box[] = [];
  while (boxes.length < count) {
    const sizes = random() < 0.25 ? [between(10, 30), 2] : [between(2, 6), between(2, 6)];
    const [w, h] = random() < 0.5 ? sizes : sizes.reverse();
    const [x, y] = [between(4, 124 - w), between(4, 124 - h)];
    if (boxes.every((b) => Math.max(x - b[3], b[0] - x - w, y - b[4], b[1] - y - h) >= 2))
      boxes.push([x, y, 0, x + w, y + h, 0]);
  }
  return file({
    domain: { box: [0, 0, -300, 128, 128, 0], boundary: { default: 'neumann', zmin: 'ground' } },
    layers: PROFILES[profile].map(([depth, resistivity]) => ({
      top: -depth,
      resistivity,
      permittivity: 11.9,
    })),
    conductors: ports(boxes),
  });
}
