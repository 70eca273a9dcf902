// A structure as a structure file, in YAML.
import { dump } from 'js-yaml';
import { toDigits } from '../../../solvers/structure/numbers.js';
import {
  type Box,
  FACES,
  type Medium,
  type Shapes,
  type Structure,
} from '../../../solvers/structure/structure.js';
import { type LengthUnit, PER_METRE } from '../input/units.js';

const FORMAT = 1;

export function toStructureFile(
  { dimensions, domain, background, layers, regions, conductors, masters }: Structure,
  units: LengthUnit,
): string {
  const length = (metres: number): number => toDigits(metres * PER_METRE[units], 15);
  const isKept = (_: unknown, face: number): boolean => dimensions === 3 || face % 3 !== 1;
  const boxOf = (box: Box): number[] => box.filter(isKept).map(length);
  const mediumOf = ({ permittivity, resistivity }: Medium): Medium => ({ permittivity, resistivity });
  const listed = <T>(list: T[]): T[] | undefined => (list.length > 0 ? list : undefined);
  const shapesOf = ({ boxes, prisms }: Shapes): object => ({
    boxes: listed(boxes.map(boxOf)),
    prisms: listed(
      prisms.map(({ polygon, z }) => ({
        polygon: polygon.map((vertex) => vertex.map(length)),
        z: z.map(length),
      })),
    ),
  });
  const content = {
    format: FORMAT,
    units,
    dimensions: dimensions === 2 ? 2 : undefined,
    domain: domain && {
      box: boxOf(domain.box),
      boundary: Object.fromEntries(
        FACES.map((face, k) => [face, domain.boundary[k]] as const).filter(isKept),
      ),
    },
    background: mediumOf(background),
    layers: listed(layers.map((layer) => ({ name: layer.name, top: length(layer.top), ...mediumOf(layer) }))),
    regions: listed(
      regions.map((region) => ({ name: region.name, ...mediumOf(region), ...shapesOf(region) })),
    ),
    conductors: conductors.map((conductor) => ({
      name: conductor.name,
      floating: conductor.floating || undefined,
      ...shapesOf(conductor),
    })),
    masters,
  };
  return Object.entries(content)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) =>
      dump(
        { [key]: value },
        {
          flowLevel: key === 'regions' || key === 'conductors' ? 4 : 2,
          skipInvalid: true,
          noRefs: true,
          lineWidth: -1,
        },
      ),
    )
    .join('');
}
