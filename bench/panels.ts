// The solver for panels at size.
import { capacitance, save, table } from './harness.js';

/** A cube's faces, each cut into 2 n^2 triangles, blown out to the unit sphere. */
function sphere(n: number): string {
  const point = (face: number, u: number, v: number): string => {
    const flat = [face < 3 ? 1 : -1, ...[u, v].map((k) => Math.tan((Math.PI / 4) * ((2 * k) / n - 1)))];
    return [0, 1, 2].map((a) => (flat[(a + face) % 3] / Math.hypot(...flat)).toFixed(9)).join(' ');
  };
  return Array.from({ length: 6 * n * n }, (_, k) => {
    const [face, u, v] = [k % 6, Math.floor(k / 6) % n, Math.floor(k / 6 / n)];
    const diagonal = `${point(face, u, v)} ${point(face, u + 1, v + 1)}`;
    return `T ball ${diagonal} ${point(face, u + 1, v)}\nT ball ${diagonal} ${point(face, u, v + 1)}\n`;
  }).join('');
}

/** Four spheres, whose curved faces cannot be given by fewer panels. */
export function panelScale(): void {
  const row = table(
    'Four spheres, one thread',
    'Unknowns',
    'Entries an unknown',
    'Iterations',
    'CPU s',
    'MB',
    'CPU us over N log2 N',
  );
  const list = save(
    'spheres.lst',
    [0, 1, 2, 3].map((k) => `C ball.qui 1 ${3 * (k & 1)} ${3 * (k >> 1)} 0\n`).join(''),
  );
  for (const n of [21, 37, 66]) {
    save('ball.qui', sphere(n));
    const { result, cpu, megabytes } = capacitance(list, '--threads', '1');
    const { unknowns = 0, entries = 0, iterations = 0 } = result.stats;
    row(
      `${48 * n * n} panels`,
      unknowns,
      Math.round(entries / unknowns),
      iterations,
      cpu.toFixed(1),
      megabytes.toFixed(0),
      ((1e6 * cpu) / (unknowns * Math.log2(unknowns))).toFixed(1),
    );
  }
}
