// When a dielectric is treated as metal, by the ratio of the permittivities on the two sides of its surface.
//
// The mesh does so sooner than the error does. A cut that was not needed costs a few elements, whereas the terms of
// a body that is judged as metal only widen the stated error and never correct the result.
import { type Complex, magnitude } from './complex.js';

/** Above this it draws the field into a gap, so the first mesh is graded toward it. */
export const GRADED_AS_METAL = 10;
/** Above this it is nearly an equipotential, so its potential is sampled too, out to the ends of each line. */
export const JUDGED_AS_METAL = 20;

export function contrastExceeds(front: Complex, back: Complex, ratio: number): boolean {
  return magnitude(front) > ratio * magnitude(back) || magnitude(back) > ratio * magnitude(front);
}
