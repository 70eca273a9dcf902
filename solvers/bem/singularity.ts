// Near an edge the potential goes as r^lambda. These are the least lambda for media in right-angled sectors.

/** Of a conductor's right-angled edge, and of a sheet's, in one medium. */
export const CORNER = 2 / 3;
export const KNIFE = 1 / 2;

/** For the coefficients of the sectors from one side of a conductor round to the other. */
export function conductorExponent(sectors: readonly number[]): number {
  // The potential is sin(phase) in each sector; its tangent grows across a face as the coefficient does.
  const finalPhase = (lambda: number): number =>
    sectors.reduce((phase, coefficient, i) => {
      const [ratio, t] = [coefficient / (sectors[i - 1] ?? coefficient), Math.tan(phase)];
      return phase + Math.atan(((ratio - 1) * t) / (1 + ratio * t * t)) + (lambda * Math.PI) / 2;
    }, 0);
  let [low, high] = [0, 1];
  while (high - low > 1e-3) {
    if (finalPhase((low + high) / 2) < Math.PI) low = (low + high) / 2;
    else high = (low + high) / 2;
  }
  return high;
}

/** For four coefficients in turn round an edge between media. */
export function mediaExponent([a, b, c, d]: readonly number[]): number {
  return (
    (2 / Math.PI) * Math.acos(Math.abs(a * c - b * d) / Math.sqrt((a + b) * (b + c) * (c + d) * (d + a)))
  );
}

/**
 * The exponent of the weight whose Gauss nodes are collocated at. The density goes as lambda - 1, but the
 * residual is not smooth there either, and an edge's leading error cancels a little beyond that: at -0.45 for
 * a corner and -0.6 for a knife's edge. Other edges follow the line through those two.
 */
export function weightExponent(lambda: number): number {
  return Math.max(-0.85, Math.round(20 * (-0.45 - 0.9 * (CORNER - lambda))) / 20);
}
