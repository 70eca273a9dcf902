// Quasi-multiple medium cutting (Yu and Wang, section 4.2). An equation involves only its own block's
// boundary, so fictitious interfaces make the matrix sparse, at the price of the unknowns on them.
import type { Cuts } from './cells.js';
import type { Problem } from './problem.js';

/** Parts along x, and along y or, in a cross-section, z. */
export type CutCounts = readonly [number, number];

/** A cut may move this share of the spacing to get away from the solids' faces. */
const LEEWAY = 0.3;

function axesOf({ isPlane }: Problem): number[] {
  return [0, isPlane ? 2 : 1];
}

function cutsAlong({ geometry, layers }: Problem, axis: number, parts: number): number[] {
  const [low, high] = [geometry.hull[axis], geometry.hull[axis + 3]];
  const levels = [geometry.conductors, geometry.regions].flatMap(({ bounds }) => [
    ...bounds.filter((_, k) => k % 3 === axis),
  ]);
  if (axis === 2) levels.push(...layers.map(({ top }) => top).filter((top) => top > low && top < high));
  const features = [...new Set([low, high, ...levels])].sort((a, b) => a - b);
  const spacing = (high - low) / parts;
  return Array.from({ length: spacing > 0 ? parts - 1 : 0 }, (_, i) => {
    const even = low + (i + 1) * spacing;
    const trials = features.slice(1).map((above, k) => {
      const level = Math.max(
        even - LEEWAY * spacing,
        Math.min(even + LEEWAY * spacing, (features[k] + above) / 2),
      );
      // Among places that are about equally clear, the nearest wins.
      return {
        level,
        merit: Math.min(level - features[k], above - level, LEEWAY * spacing) - 0.01 * Math.abs(level - even),
      };
    });
    return Math.round(trials.reduce((best, trial) => (trial.merit > best.merit ? trial : best)).level);
  });
}

export function placeCuts(problem: Problem, counts: CutCounts): Cuts {
  const axes = axesOf(problem);
  return [0, 1, 2].map((axis) =>
    axes.includes(axis) ? cutsAlong(problem, axis, counts[axes.indexOf(axis)]) : [],
  );
}

/** About so many blocks, as square as the structure allows. */
export function countsFor(problem: Problem, blocks: number): CutCounts {
  const { hull } = problem.geometry;
  const [first, second] = axesOf(problem).map((axis) => hull[axis + 3] - hull[axis] + 1);
  const along = Math.max(1, Math.min(Math.round(blocks), Math.round(Math.sqrt((blocks * first) / second))));
  return [along, Math.max(1, Math.round(blocks / along))];
}
