// Green's functions of a box whose permittivity depends on z alone, by separation of variables.
// The box is [-1, 1] x [-1, 1] x [levels[0], levels.at(-1)], and the potential is wanted at the origin.
//
//   caps:   P = sum over m, n of X_m(x) X_n(y) f_k(0),               (eps f')' = eps k^2 f
//   sides:  P = sum over j, n of eps Z_j(z) Z_j(0) X_n(y) / 2 cosh k,  (eps Z')' = -eps w^2 Z
//
// X_m = cos(m pi x / 2) for odd m, and k is the hypotenuse of the two modes' wave numbers.

/** `levels` ascend and include 0; `permittivity[i]` holds between levels i and i + 1. */
export interface Profile {
  readonly levels: readonly number[];
  readonly permittivity: readonly number[];
  /** Whether the bottom and the top are mirrors, through which no walk leaves. */
  readonly mirrors: readonly [bottom: boolean, top: boolean];
}

/** What the surface values are weighted to give at the origin: phi, eps dphi/dz, or dphi/dx. */
export type Quantity = 'potential' | 'axialFlux' | 'lateralSlope';

/** A rectangle on the surface, standing for all its images under the symmetries of its quantity. */
export interface Cell {
  readonly corner: readonly number[];
  readonly size: readonly number[];
  /** The integral of the Green's function over the cell and its images. */
  readonly mass: number;
  /** Along each axis the density is proportional to 1 + tilt (2u - 1), u from 0 to 1. */
  readonly tilt: readonly number[];
}

/** Modes that have decayed by e^-DECAY on their way to the origin are left out. */
const DECAY = 16;

/** Functions of one coordinate, integrated over the intervals between `edges`. */
interface Modes {
  readonly edges: readonly number[];
  readonly waveNumbers: readonly number[];
  /** By mode, then interval. */
  readonly integral: Float64Array;
  /** The first moment about the interval's middle, over its length. */
  readonly moment: Float64Array;
}

function emptyModes(edges: readonly number[], waveNumbers: readonly number[]): Modes {
  const size = waveNumbers.length * (edges.length - 1);
  return { edges, waveNumbers, integral: new Float64Array(size), moment: new Float64Array(size) };
}

/** Stores the integrals of amplitude sin(phase + w s) for s from 0 to `length`. */
function integrateSine(
  modes: Modes,
  at: number,
  amplitude: number,
  phase: number,
  w: number,
  length: number,
): void {
  const half = (w * length) / 2;
  const sinc = Math.sin(half) / half;
  const odd = half < 0.01 ? half / 3 : (sinc - Math.cos(half)) / half;
  modes.integral[at] = amplitude * length * Math.sin(phase + half) * sinc;
  modes.moment[at] = (amplitude * length * Math.cos(phase + half) * odd) / 2;
}

/** The modes of a point source at x = 0, or of its derivative, on intervals graded toward a face `distance` away. */
function lateralModes(distance: number, resolution: number, differentiated: boolean): Modes {
  const span = Math.asinh(1 / distance);
  const cells = Math.max(resolution, Math.round(resolution * span));
  const edges = Array.from({ length: cells + 1 }, (_, i) =>
    i === cells ? 1 : distance * Math.sinh((i * span) / cells),
  );
  const waveNumbers: number[] = [];
  for (let m = differentiated ? 2 : 1; ((m - 2) * Math.PI * distance) / 2 < DECAY; m += 2)
    waveNumbers.push((m * Math.PI) / 2);
  const modes = emptyModes(edges, waveNumbers);
  waveNumbers.forEach((w, m) => {
    for (let i = 0; i < cells; i++) {
      const phase = w * edges[i] + (differentiated ? 0 : Math.PI / 2);
      integrateSine(modes, m * cells + i, differentiated ? w : 1, phase, w, edges[i + 1] - edges[i]);
    }
  });
  return modes;
}

/** Across an interface tan(phase) grows by the ratio of the permittivities, within its quadrant. */
function refract(tangent: number, ratio: number): number {
  return Math.atan(((ratio - 1) * tangent) / (1 + ratio * tangent * tangent));
}

/** The wave number of the mode of some order, from 1. Its Pruefer phase rises with it, and ends on a node or a crest. */
function eigenvalue({ levels, permittivity, mirrors }: Profile, order: number, above: number): number {
  // Between two mirrors the first mode is a constant; a tiny wave number keeps the formulas regular.
  if (order === 1 && mirrors[0] && mirrors[1]) return 1e-7;
  const height = levels[levels.length - 1] - levels[0];
  let low = above;
  let high = ((order + permittivity.length / 2) * Math.PI) / height;
  let w = Math.min(above + Math.PI / height, high);
  for (let stride = Infinity; stride > 1e-13 * w;) {
    let phase = mirrors[0] ? Math.PI / 2 : 0;
    let slope = 0;
    for (let i = 0; i < permittivity.length; i++) {
      if (i > 0 && permittivity[i] !== permittivity[i - 1]) {
        const ratio = permittivity[i] / permittivity[i - 1];
        const t = Math.tan(phase);
        slope *= (ratio * (1 + t * t)) / (1 + ratio * ratio * t * t);
        phase += refract(t, ratio);
      }
      phase += w * (levels[i + 1] - levels[i]);
      slope += levels[i + 1] - levels[i];
    }
    const miss = phase - (order - (mirrors[1] ? 0.5 : 0)) * Math.PI;
    if (Math.abs(miss) < 1e-10) break;
    if (miss > 0) high = w;
    else low = w;
    const newton = w - miss / slope;
    const next =
      newton > low && newton < high && Math.abs(newton - w) < stride / 2 ? newton : (low + high) / 2;
    stride = Math.abs(next - w);
    w = next;
  }
  return w;
}

/** eps Z_j(z) times Z_j(0), or times eps Z_j'(0) for a flux, with each Z_j of unit norm under eps. */
function axialModes(profile: Profile, resolution: number, flux: boolean): Modes {
  const { levels, permittivity } = profile;
  const height = levels[levels.length - 1] - levels[0];
  const longest = Math.min(1, height / 2) / resolution;
  const cuts = permittivity.map((_, i) => Math.ceil((levels[i + 1] - levels[i]) / longest - 1e-9));
  const edges = cuts.flatMap((n, i) =>
    Array.from({ length: n }, (_, k) => levels[i] + ((levels[i + 1] - levels[i]) * k) / n),
  );
  edges.push(levels[levels.length - 1]);
  const waveNumbers = [eigenvalue(profile, 1, 0)];
  for (let last = waveNumbers[0]; last < DECAY; waveNumbers.push(last))
    last = eigenvalue(profile, waveNumbers.length + 1, last);

  const modes = emptyModes(edges, waveNumbers);
  const cells = edges.length - 1;
  waveNumbers.forEach((w, j) => {
    let [phase, amplitude, norm, atOrigin, at] = [profile.mirrors[0] ? Math.PI / 2 : 0, 1, 0, 0, j * cells];
    for (let i = 0; i < permittivity.length; i++) {
      const eps = permittivity[i];
      if (i > 0) {
        const ratio = eps / permittivity[i - 1];
        const [sine, cosine] = [Math.sin(phase), Math.cos(phase)];
        amplitude *= Math.sqrt(sine * sine + (cosine * cosine) / (ratio * ratio));
        phase += refract(sine / cosine, ratio);
      }
      if (levels[i] === 0) atOrigin = amplitude * (flux ? eps * w * Math.cos(phase) : Math.sin(phase));
      const thickness = levels[i + 1] - levels[i];
      const turn = w * thickness;
      for (let k = 0; k < cuts[i]; k++) {
        integrateSine(modes, at++, eps * amplitude, phase + (turn * k) / cuts[i], w, thickness / cuts[i]);
      }
      norm += (eps * amplitude * amplitude * (turn - Math.sin(turn) * Math.cos(2 * phase + turn))) / (2 * w);
      phase += turn;
    }
    for (let k = j * cells; k < at; k++) {
      modes.integral[k] *= atOrigin / norm;
      modes.moment[k] *= atOrigin / norm;
    }
  });
  return modes;
}

/** The potential, or eps dphi/dz, at the origin for a mode k of unit amplitude on the top (side 1) or bottom (-1). */
function capResponse(
  { levels, permittivity, mirrors }: Profile,
  k: number,
  side: number,
  flux: boolean,
): number {
  let value = Number(mirrors[side > 0 ? 0 : 1]);
  let current = 1 - value;
  let atOrigin = 0;
  for (let step = 0; step < permittivity.length; step++) {
    const i = side > 0 ? step : permittivity.length - 1 - step;
    if (levels[side > 0 ? i : i + 1] === 0) atOrigin = flux ? side * current : value;
    const growth = Math.exp(k * (levels[i + 1] - levels[i]));
    const cosh = (growth + 1 / growth) / 2;
    const sinh = growth - cosh;
    const admittance = permittivity[i] * k;
    const next = value * cosh + (current * sinh) / admittance;
    current = value * admittance * sinh + current * cosh;
    value = next;
  }
  return atOrigin / value;
}

interface Face {
  /** The face is at `level` on axis `normal`; `u` and `v` run along the other two, in order. */
  readonly normal: number;
  readonly level: number;
  readonly u: Modes;
  readonly v: Modes;
  readonly images: number;
  /** How a mode k on this face is felt at the origin. */
  readonly response: (k: number) => number;
}

function faceCells({ normal, level, u, v, images, response }: Face, cells: Cell[]): void {
  const [nu, nv] = [u.edges.length - 1, v.edges.length - 1];
  const mass = new Float64Array(nu * nv);
  const alongU = new Float64Array(nu * nv);
  const alongV = new Float64Array(nu * nv);
  const row = new Float64Array(2 * nv);
  for (let m = 0; m < u.waveNumbers.length; m++) {
    row.fill(0);
    for (let n = 0; n < v.waveNumbers.length; n++) {
      const k = Math.sqrt(u.waveNumbers[m] ** 2 + v.waveNumbers[n] ** 2);
      if (k * Math.abs(level) > DECAY) break;
      const weight = response(k);
      for (let j = 0; j < nv; j++) {
        row[j] += weight * v.integral[n * nv + j];
        row[nv + j] += weight * v.moment[n * nv + j];
      }
    }
    for (let i = 0; i < nu; i++) {
      for (let j = 0; j < nv; j++) {
        mass[i * nv + j] += u.integral[m * nu + i] * row[j];
        alongU[i * nv + j] += u.moment[m * nu + i] * row[j];
        alongV[i * nv + j] += u.integral[m * nu + i] * row[nv + j];
      }
    }
  }
  const place = (a: number, b: number, c: number): number[] =>
    normal === 0 ? [c, a, b] : normal === 1 ? [a, c, b] : [a, b, c];
  // Where both directions share their modes, swapping them is a symmetry and half the cells will do.
  const swaps = u === v;
  for (let i = 0; i < nu; i++) {
    for (let j = 0; j < (swaps ? i + 1 : nv); j++) {
      const at = i * nv + j;
      if (mass[at] === 0) continue;
      cells.push({
        corner: place(u.edges[i], v.edges[j], level),
        size: place(u.edges[i + 1] - u.edges[i], v.edges[j + 1] - v.edges[j], 0),
        mass: mass[at] * images * (swaps && j < i ? 2 : 1),
        tilt: place((6 * alongU[at]) / mass[at], (6 * alongV[at]) / mass[at], 0),
      });
    }
  }
}

/**
 * The Green's function of a quantity, on about `resolution` cells a unit of length. The images of a cell
 * are its mirrors in x and y and its swap of the two; for `lateralSlope`, which is odd in x, only the
 * half x > 0 is returned, and the one image is the mirror in y.
 */
export function greensCells(profile: Profile, quantity: Quantity, resolution: number): Cell[] {
  const flux = quantity === 'axialFlux';
  const odd = quantity === 'lateralSlope';
  const cells: Cell[] = [];
  const ends = [profile.levels[0], profile.levels[profile.levels.length - 1]];
  for (const level of ends.filter((_, end) => !profile.mirrors[end])) {
    const v = lateralModes(Math.abs(level), resolution, false);
    const u = odd ? lateralModes(Math.abs(level), resolution, true) : v;
    const response = (k: number): number => capResponse(profile, k, Math.sign(level), flux);
    faceCells({ normal: 2, level, u, v, images: odd ? 2 : 4, response }, cells);
  }
  const u = lateralModes(1, resolution, false);
  const v = axialModes(profile, resolution, flux);
  const even = (k: number): number => 0.5 / Math.cosh(k);
  if (odd) {
    faceCells({ normal: 0, level: 1, u, v, images: 2, response: (k) => (0.5 * k) / Math.sinh(k) }, cells);
    faceCells(
      { normal: 1, level: 1, u: lateralModes(1, resolution, true), v, images: 2, response: even },
      cells,
    );
  } else {
    faceCells({ normal: 0, level: 1, u, v, images: 8, response: even }, cells);
  }
  return cells;
}
