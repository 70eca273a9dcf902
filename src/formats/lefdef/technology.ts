// What the LEF files say of the layers that a router has.
import type { Technology, ViaMaster } from '../../layout/design.js';
import type { Catalogue } from './catalogue.js';

export function technologyOf(catalogue: Catalogue): Technology {
  const metals = [...catalogue.layers].flatMap(([name, rule]) => {
    const metal = rule.type === 'ROUTING' ? catalogue.metal(name) : undefined;
    return metal ? [{ name, rule, metal }] : [];
  });
  return {
    layers: metals.map(({ name, rule: { isVertical, width, pitches, leastArea }, metal }, k) => {
      const [down, up] = [k - 1, k + 1].map((other) =>
        metals[other] ? catalogue.viasBetween(name, metals[other].name) : [],
      );
      const padsOf = (vias: readonly ViaMaster[]): [number, number][] =>
        vias
          .flatMap(({ shapes }) => shapes.filter(({ stratum }) => stratum.metal === metal))
          .map(({ x0, y0, x1, y1 }) => [Math.max(x1 - x0, y1 - y0), Math.min(x1 - x0, y1 - y0)]);
      return {
        metal,
        isVertical,
        width,
        leastArea,
        pitch: pitches?.[isVertical ? 0 : 1],
        pad: padsOf(down.length > 0 ? down : up)
          .sort((a, b) => a[0] * a[1] - b[0] * b[1])
          .at(0),
        viaOhms: down.at(0)?.ohms,
      };
    }),
  };
}
