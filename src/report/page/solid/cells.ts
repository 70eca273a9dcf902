// The cells of a mesh: their corners, the flux that they add up to, and a colour scale for their densities.
import type { MeshPart, Scene, SceneMesh } from '../../figures.js';
import { multipleFor, rounded } from '../../quantities.js';
import type { Ramp } from '../colours.js';

/** Four corners a cell, in the order of an element's. */
export interface Cells {
  readonly part: MeshPart;
  readonly corners: Float32Array;
  /** Of each corner: its place in its element, its normal and its net. */
  readonly uvs: Float32Array;
  readonly normals: Float32Array;
  readonly owners: Float32Array;
  /** By cell, in the scene's lengths. */
  readonly areas: Float64Array;
}

/** The scale ends at the density under which this share of the flux lies, since at an edge it has no bound. */
const COVERED = 0.9;
/** It is linear up to its end over this, and logarithmic from there. */
const RANGE = 40;
/** In metres. Densities on smaller structures are per square micrometre. */
const CHIP = 0.01;

export function cellsOf(part: MeshPart): Cells {
  const { quads, cells: counts } = part;
  const count = part.owners.reduce((sum, _, e) => sum + counts[2 * e] * counts[2 * e + 1], 0);
  const [corners, uvs, normals, owners] = [12, 8, 12, 4].map((each) => new Float32Array(each * count));
  const areas = new Float64Array(count);
  let cell = 0;
  part.owners.forEach((owner, e) => {
    const [a, b, c, d] = [0, 3, 6, 9].map((k) => quads.subarray(12 * e + k, 12 * e + k + 3));
    const at = (u: number, v: number): number[] =>
      [0, 1, 2].map((x) => (1 - v) * (a[x] + u * (b[x] - a[x])) + v * (c[x] + u * (d[x] - c[x])));
    const [nu, nv] = [counts[2 * e], counts[2 * e + 1]];
    for (let k = 0; k < nu * nv; k++, cell++) {
      const places = [0, 1, 2, 3].map((n) => [
        ((k % nu) + (n & 1)) / nu,
        (Math.floor(k / nu) + (n >> 1)) / nv,
      ]);
      const points = places.map(([u, v]) => at(u, v));
      // The cross product of the diagonals is twice the area.
      const [p, q] = [points[3].map((x, i) => x - points[0][i]), points[2].map((x, i) => x - points[1][i])];
      const normal = [0, 1, 2].map((i) => p[(i + 1) % 3] * q[(i + 2) % 3] - p[(i + 2) % 3] * q[(i + 1) % 3]);
      const length = Math.hypot(...normal);
      areas[cell] = length / 2;
      points.forEach((point, n) => {
        corners.set(point, 12 * cell + 3 * n);
        uvs.set(places[n], 8 * cell + 2 * n);
        for (let i = 0; i < 3; i++) normals[12 * cell + 3 * n + i] = normal[i] / (length || 1);
      });
      owners.fill(owner, 4 * cell, 4 * cell + 4);
    }
  });
  return { part, corners, uvs, normals, owners, areas };
}

/** The charge or current that leaves a net, in SI units; for a cross-section, per metre. */
export function fluxFrom({ unit, mesh }: Scene, all: readonly Cells[], drive: number, net: number): number {
  let sum = 0;
  for (const { part, owners, areas } of all)
    part.densities.at(drive)?.forEach((density, cell) => {
      if (owners[4 * cell] === net) sum += density * areas[cell];
    });
  return (sum * unit ** 2) / (mesh?.depth ?? 1);
}

function usualDensity(all: readonly Cells[], drive: number): number {
  const fluxes = all
    .flatMap(({ part, areas }) =>
      Array.from(part.densities.at(drive) ?? [], (density, cell) => [
        Math.abs(density),
        Math.abs(density) * areas[cell],
      ]),
    )
    .sort((a, b) => a[0] - b[0]);
  let left = COVERED * fluxes.reduce((sum, [, flux]) => sum + flux, 0);
  return fluxes.find(([, flux]) => (left -= flux) <= 0)?.[0] ?? 0;
}

export class DensityScale {
  private readonly top: number;

  constructor(all: readonly Cells[], drive: number) {
    const roles = [...new Set(all.map(({ part }) => part.role))];
    const size =
      Math.max(
        ...roles.map((role) =>
          usualDensity(
            all.filter(({ part }) => part.role === role),
            drive,
          ),
        ),
      ) || 1;
    const decade = 10 ** Math.floor(Math.log10(size));
    this.top = decade * ([1, 2, 5].find((step) => step * decade >= size) ?? 10);
  }

  /** From 0 to 1, with nil in the middle. */
  shareOf(density: number): number {
    return Math.max(0, Math.min(1, (1 + Math.asinh((RANGE * density) / this.top) / Math.asinh(RANGE)) / 2));
  }

  legend(ramp: Ramp, { unit }: Scene, { quantity }: SceneMesh): HTMLElement {
    const [area, perArea] = unit < CHIP ? [1e-12, 'µm²'] : [1, 'm²'];
    const { factor, name } = multipleFor(this.top * area, `${quantity === 'charge' ? 'C' : 'A'}/${perArea}`);
    const marks = [-1, -0.1, 0, 0.1, 1].map(
      (share) => [this.shareOf(share * this.top), rounded((share * this.top * area) / factor, 3)] as const,
    );
    return ramp.legend(`${quantity === 'charge' ? 'Surface charge' : 'Current density'}, ${name}`, marks);
  }
}
