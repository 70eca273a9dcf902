// Two factors that bring a model to a user's own routed design. They take up what the model cannot know: the router's
// detours and habits, and the way in which the sign-off extractor differs from the library.
import type { Lumped } from '../compare/lumped.js';
import { plainName } from '../layout/layout.js';
import type { Factors } from './model.js';
import { type Estimate, totalOf } from './preroute.js';

export interface Calibration extends Factors {
  /** The name of the design that was fitted, and how many of its nets. */
  readonly design: string;
  readonly nets: number;
  /** The summed error on those same nets, without the factors and with them. */
  readonly before: number;
  readonly after: number;
}

/** A net's estimate in its two parts, and its value once routed. */
interface Sample extends Factors {
  readonly routed: number;
}

const FEWEST_NETS = 10;
/** Wires and vias cannot be told apart if the squared sine of the angle between their columns is below this. */
const DISTINCT = 0.01;

function sumOf(samples: readonly Sample[], of: (each: Sample) => number): number {
  return samples.reduce((sum, each) => sum + of(each), 0);
}

/** Least squares, with each net weighted by one over its estimate. The fitted sum is then the routed one. */
function fit(samples: readonly Sample[]): Factors {
  const dot = (a: keyof Sample, b: keyof Sample): number =>
    sumOf(samples, (each) => (each[a] * each[b]) / (each.wires + each.vias));
  const [ww, wv, vv] = [dot('wires', 'wires'), dot('wires', 'vias'), dot('vias', 'vias')];
  const [wr, vr] = [dot('wires', 'routed'), dot('vias', 'routed')];
  const determinant = ww * vv - wv * wv;
  const [wires, vias] = [(wr * vv - vr * wv) / determinant, (vr * ww - wr * wv) / determinant];
  if (determinant > DISTINCT * ww * vv && wires > 0 && vias > 0) return { wires, vias };
  const both = (wr + vr) / (ww + 2 * wv + vv);
  return { wires: both, vias: both };
}

function summedError(samples: readonly Sample[], factors: Factors): number {
  return (
    sumOf(samples, ({ wires, vias, routed }) =>
      Math.abs(factors.wires * wires + factors.vias * vias - routed),
    ) / sumOf(samples, ({ routed }) => routed)
  );
}

/** `estimateWith` estimates the design that `routed` was extracted from. */
export function calibrate(
  estimateWith: (factors: Factors) => Estimate,
  routed: Lumped,
  fault: (cause: string) => Error,
): Calibration {
  const [wires, vias] = [estimateWith({ wires: 1, vias: 0 }), estimateWith({ wires: 0, vias: 1 })];
  const { design, terminals } = wires;
  const samples = terminals.nets
    .map(({ name }, net) => ({
      wires: totalOf(wires, net),
      vias: totalOf(vias, net),
      routed: routed.get(plainName(name, design.naming))?.value ?? 0,
    }))
    .filter((each) => each.routed > 0 && each.wires + each.vias > 0);
  if (samples.length < FEWEST_NETS)
    throw fault(
      `only ${samples.length} of the design's ${terminals.nets.length} nets have a capacitance here, and a fit needs ${FEWEST_NETS}; if these are another design's parasitics, give its DEF with --calibrate-design`,
    );
  const factors = fit(samples);
  return {
    design: design.name,
    nets: samples.length,
    ...factors,
    before: summedError(samples, { wires: 1, vias: 1 }),
    after: summedError(samples, factors),
  };
}
