// A cross-section is solved as a slice between two mirrors.
import type { Box, Domain, Shapes, Structure } from '../../../solvers/structure/structure.js';

type Bounds = [x0: number, z0: number, x1: number, z1: number];

function boundsOf(entries: readonly Shapes[]): Bounds {
  let [x0, z0, x1, z1] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { boxes } of entries) {
    for (const box of boxes) {
      x0 = Math.min(x0, box[0]);
      z0 = Math.min(z0, box[2]);
      x1 = Math.max(x1, box[3]);
      z1 = Math.max(z1, box[5]);
    }
  }
  return [x0, z0, x1, z1];
}

/** A lone point has no size. Any will do for it, since the geometric check refuses it next. */
function sizeOf([x0, z0, x1, z1]: Bounds): number {
  return Math.max(x1 - x0, z1 - z0) || 1;
}

/** Open faces that clear every shape, so that none is clipped or continued past them. */
function openDomain({ conductors, regions }: Structure): Domain {
  const bounds = boundsOf([...conductors, ...regions]);
  const [x0, z0, x1, z1] = bounds;
  const margin = sizeOf(bounds);
  return {
    box: [x0 - margin, 0, z0 - margin, x1 + margin, 0, z1 + margin],
    boundary: ['open', 'neumann', 'open', 'open', 'neumann', 'open'],
  };
}

/** Gives a depth in y, about the size of the conductors, to a section whose boxes have none. */
export function toSlice(section: Structure): Structure {
  const { box, boundary } = section.domain ?? openDomain(section);
  const depth = Math.min(sizeOf(boundsOf(section.conductors)), sizeOf([box[0], box[2], box[3], box[5]]));
  const deepen = ([x0, , z0, x1, , z1]: Box): Box => [x0, 0, z0, x1, depth, z1];
  const deepenAll = <T extends Shapes>(entry: T): T => ({ ...entry, boxes: entry.boxes.map(deepen) });
  return {
    ...section,
    domain: { box: deepen(box), boundary },
    regions: section.regions.map(deepenAll),
    conductors: section.conductors.map(deepenAll),
  };
}
