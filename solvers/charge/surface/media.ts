// The media on each side of the facets, put in order and checked by what each facet sees.
import { type Complex, isSame, spelt } from '../complex.js';
import { INTERFACE, type PanelModel } from '../panels.js';
import type { Facet } from './facets.js';
import { outwardFronts, Sight } from './sight.js';

const MOST_CHECKED = 2000;

/** Where a sheet's two faces were given as two panels, puts their media in the order that the neighbours have. */
export function withTwinsInOrder(facets: readonly Facet[]): readonly Facet[] {
  const isOpen = ({ isTwin, sides }: Facet): boolean => isTwin === true && !isSame(sides.front, sides.back);
  if (!facets.some(isOpen)) return facets;
  const sight = new Sight(facets);
  return facets.map((facet) => {
    if (!isOpen(facet)) return facet;
    const { front, back } = facet.sides;
    const seen = sight
      .neighbours(facet)
      .map((each) => (each && !isOpen(each.facet) ? each.medium : undefined));
    const votes = (media: Complex[]): number =>
      seen.filter((medium, side) => medium && isSame(medium, media[side])).length;
    return votes([back, front]) > votes([front, back])
      ? { ...facet, sides: { ...facet.sides, front: back, back: front } }
      : facet;
  });
}

/**
 * A solid conductor that touches several media is filled with the commonest. Its charge then comes from the flux on
 * the true side of each panel, and Gauss's law holds in each medium however coarse the mesh: that is what keeps high
 * ratios of permittivity accurate.
 */
export function withMetalFilled(facets: readonly Facet[], model: PanelModel): Facet[] {
  const bodies = model.conductors.map((): Facet[] => []);
  for (const facet of facets) bodies[facet.sides.conductor]?.push(facet);
  const filled = new Map<Facet, Facet>();
  for (const body of bodies) {
    const [{ front }] = body.map(({ sides }) => sides);
    if (body.every(({ sides }) => isSame(sides.front, front) && isSame(sides.back, front))) continue;
    // Twins are most often a wall between two boxes that touch.
    for (const skin of [body.filter(({ isTwin }) => !isTwin), body]) {
      const fronts = outwardFronts(skin, model.dimensions);
      if (!fronts) continue;
      const outer = skin.map(({ sides }, i) => (fronts[i] ? sides.front : sides.back));
      const counts = new Map<string, number>();
      for (const medium of outer) counts.set(spelt(medium), (counts.get(spelt(medium)) ?? 0) + 1);
      const most = Math.max(...counts.values());
      const filling = outer.find((medium) => counts.get(spelt(medium)) === most) ?? front;
      for (const facet of body)
        filled.set(facet, { ...facet, sides: { ...facet.sides, front: filling, back: filling } });
      skin.forEach((facet, i) =>
        filled.set(facet, {
          ...facet,
          sides: {
            ...facet.sides,
            front: fronts[i] ? outer[i] : filling,
            back: fronts[i] ? filling : outer[i],
          },
        }),
      );
      break;
    }
  }
  return facets.map((facet) => filled.get(facet) ?? facet);
}

/** A sentence on the first interface, of a sample, whose medium is not that of the panel it faces. */
export function findDisagreement(facets: readonly Facet[], model: PanelModel): string | undefined {
  const interfaces = facets.filter(({ sides }) => sides.conductor === INTERFACE);
  if (interfaces.length === 0) return undefined;
  const sight = new Sight(facets);
  for (let i = 0; i < interfaces.length; i += Math.ceil(interfaces.length / MOST_CHECKED)) {
    const { sides } = interfaces[i];
    for (const [side, seen] of sight.neighbours(interfaces[i]).entries()) {
      const own = side === 0 ? sides.front : sides.back;
      if (seen && !isSame(seen.medium, own))
        return `${model.placeOf(sides.origin)}: this panel has a permittivity of ${spelt(own)} toward the one at ${model.placeOf(seen.facet.sides.origin)}, which has ${spelt(seen.medium)} there; check the reference point, and that the interfaces close`;
    }
  }
  return undefined;
}
