// A Structure as a scene. Its nets are numbered as the solvers number terminals.
import { GROUND, type Medium, type Shapes, type Structure } from '../../../solvers/structure/structure.js';
import { terminalsOf } from '../../../solvers/structure/terminals.js';
import type { Scene } from '../figures.js';
import { multipleFor, quantity, rounded } from '../quantities.js';
import { LayerBuilder, sceneOf } from './builder.js';

/** Levels of conductors, and regions, are pooled so that neither list is longer. */
const MOST_LAYERS = 24;

type Span = readonly [bottom: number, top: number];

function described(name: string, { permittivity, resistivity }: Medium): string {
  return `${name}, ${resistivity === undefined ? `ε ${rounded(permittivity, 4)}` : quantity(100 * resistivity, 'Ω·cm')}`;
}

function spansOf({ boxes, prisms }: Shapes): Span[] {
  return [...boxes.map((box): Span => [box[2], box[5]]), ...prisms.map(({ z }) => z)];
}

function addShapes({ boxes, prisms }: Shapes, owner: number, layerAt: (span: Span) => LayerBuilder): void {
  for (const box of boxes) layerAt([box[2], box[5]]).addBox(box, owner);
  for (const prism of prisms) layerAt(prism.z).addPrism(prism, owner);
}

/** A structure has no metal layers, so shapes of the same heights stand for one. From the top down. */
function conductorLayers({ conductors }: Structure, endings: Int32Array): LayerBuilder[] {
  const keyOf = ([bottom, top]: Span): string => `${Math.fround(bottom)} ${Math.fround(top)}`;
  const distinct = new Map(conductors.flatMap(spansOf).map((span) => [keyOf(span), span]));
  const spans = [...distinct.values()].sort((a, b) => b[0] - a[0] || b[1] - a[1]);
  const { factor, name } = multipleFor(
    spans.reduce((most, [bottom, top]) => Math.max(most, -bottom, top), 0),
    'm',
  );
  const layers = new Map<string, LayerBuilder>();
  for (const each = Math.ceil(spans.length / MOST_LAYERS); spans.length > 0;) {
    const pooled = spans.splice(0, each);
    const ends = [
      pooled[pooled.length - 1][0],
      pooled.reduce((most, [, top]) => Math.max(most, top), -Infinity),
    ];
    const range = [...new Set(ends)].map((z) => rounded(z / factor, 4)).join(' to ');
    const layer = new LayerBuilder(`z ${range}${ends.some(Boolean) ? ` ${name}` : ''}`, 'conductor');
    for (const span of pooled) layers.set(keyOf(span), layer);
  }
  const all = [...new Set(layers.values())];
  conductors.forEach((shapes, i) =>
    addShapes(shapes, endings[i], (span) => layers.get(keyOf(span)) ?? all[0]),
  );
  return all;
}

function regionLayers({ regions }: Structure): LayerBuilder[] {
  const layers = new Map<string, LayerBuilder>();
  for (const region of regions) {
    const own = described(regions.length > MOST_LAYERS ? 'regions' : region.name, region);
    const name = layers.has(own) || layers.size < MOST_LAYERS ? own : 'other regions';
    const layer = layers.get(name) ?? new LayerBuilder(name, 'region');
    layers.set(name, layer);
    addShapes(region, -1, () => layer);
  }
  return [...layers.values()];
}

/** The grounded faces of a domain, which have no end. */
function groundLayer(walls: readonly number[], faces: readonly number[], owner: number): LayerBuilder {
  const layer = new LayerBuilder(GROUND, 'ground');
  for (const face of faces) layer.addBox(walls.with((face + 3) % 6, walls[face]), owner);
  return layer;
}

export function sceneOfStructure(structure: Structure): Scene {
  const { domain, conductors, layers } = structure;
  const { endings, infinity, floating } = terminalsOf(structure);
  const walls = domain?.box.map((x, face) =>
    domain.boundary[face] === 'open' ? (face - 2.5) * Infinity : x,
  );
  const grounded = domain?.boundary.flatMap((kind, face) => (kind === 'ground' ? [face] : [])) ?? [];
  // Infinity keeps its number and has no name.
  const nets = Array.from({ length: infinity + 1 + floating.length }, () => '');
  conductors.forEach(({ name }, i) => (nets[endings[i]] = name));
  if (grounded.length > 0) nets[infinity - 1] = GROUND;
  const slabs = layers.map((layer, i) =>
    new LayerBuilder(described(layer.name, layer), 'slab').addBox(
      [-Infinity, -Infinity, layers[i - 1]?.top ?? -Infinity, Infinity, Infinity, layer.top],
      -1,
    ),
  );
  return sceneOf(
    [
      ...conductorLayers(structure, endings),
      ...(walls && grounded.length > 0 ? [groundLayer(walls, grounded, infinity - 1)] : []),
      ...regionLayers(structure),
      ...slabs.reverse(),
    ],
    { nets, isPlane: structure.dimensions === 2, walls, grounded },
  );
}
