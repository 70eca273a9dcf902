// RWCap's .cap3d: a window, planar media, shaped media, conductors and the task. Lengths are in micrometres.
import { checkStructure } from '../../../solvers/structure/check.js';
import { GeometryError, type ShapeReference } from '../../../solvers/structure/errors.js';
import {
  type Box,
  type Conductor,
  type Domain,
  GROUND,
  hasGroundFace,
  type Layer,
  type Prism,
  type Region,
  type Structure,
  type Vertex,
} from '../../../solvers/structure/structure.js';
import {
  cornersToBox,
  describeFault,
  flatAxis,
  GROUND_NAME_TAKEN,
  sameOnAllFaces,
} from '../input/geometry.js';
import { faultOfPermittivity } from '../input/limits.js';
import { faultAt, located, type Source } from '../input/source.js';
import { PER_METRE } from '../input/units.js';
import { findBadMaster } from '../masters.js';
import { quote } from '../plain-text.js';
import { Fields } from './fields.js';
import { readSections, type Section, type Statement } from './sections.js';
import { readBlock, readOutline, readPrism, UNIT } from './shapes.js';

/** The shapes of one net or medium, with the lines they came from. */
interface Drawing {
  readonly boxes: Box[];
  readonly prisms: Prism[];
  readonly lines: { readonly boxes: number[]; readonly prisms: number[] };
}

interface Entry extends Drawing {
  readonly name: string;
  readonly line: number;
}

function emptyDrawing(): Drawing {
  return { boxes: [], prisms: [], lines: { boxes: [], prisms: [] } };
}

function draw(drawing: Drawing, shape: Box | Prism, line: number): void {
  if ('polygon' in shape) drawing.prisms.push(shape);
  else drawing.boxes.push(shape);
  drawing.lines['polygon' in shape ? 'prisms' : 'boxes'].push(line);
}

function readPermittivity(fields: Fields): number {
  const permittivity = fields.number('diel');
  const fault = faultOfPermittivity(permittivity);
  return fault ? fields.fail(`diel, the permittivity, ${fault}`, 'diel') : permittivity;
}

function readWindow(fields: Fields): Domain {
  const box = cornersToBox([...fields.vector('v1'), ...fields.vector('v2')], UNIT);
  const flat = flatAxis(box);
  if (flat) fields.fail(`the window has no extent in ${flat}`, 'v2');
  if (fields.has('dirichlet') && fields.has('neumann'))
    fields.fail('the window is both dirichlet and neumann; keep one');
  return { box, boundary: sameOnAllFaces(fields.has('dirichlet') ? 'ground' : 'neumann') };
}

/** Gathers a file's sections as they close. */
class Cap3d {
  private domain: Domain | undefined;
  private readonly layers: (Layer & { readonly line: number })[] = [];
  private readonly media: (Entry & { readonly permittivity: number })[] = [];
  private readonly nets = new Map<string, Entry>();
  private readonly tasks: Statement[] = [];
  /** Read, but not yet claimed by the section around them. */
  private shapes: { readonly shape: Box | Prism; readonly line: number }[] = [];
  private outline: Vertex[] | undefined;
  private readonly warned = new Set<string>();

  constructor(private readonly source: Source) {}

  add(section: Section): void {
    const { tag, line } = section;
    if (tag === 'capacitance') {
      for (const task of section.statements) this.tasks.push(task);
      return;
    }
    if (tag === 'coord') {
      if (this.outline) throw faultAt(this.source.file, line, 'a <poly> takes one <coord>');
      this.outline = readOutline(this.source.file, section);
      return;
    }
    const fields = new Fields(this.source, section, this.warned);
    if (tag === 'block') this.shapes.push({ shape: readBlock(fields), line });
    else if (tag === 'poly') this.addPoly(fields);
    else if (tag === 'medium') this.addMedium(fields);
    else if (tag === 'conductor') this.addConductor(fields);
    else if (tag === 'plate_medium') this.addPlate(fields);
    else if (tag === 'window')
      this.domain = this.domain ? fields.fail('a second <window>; keep one') : readWindow(fields);
  }

  toStructure(): Structure {
    const { domain, source, tasks } = this;
    if (!domain) throw faultAt(source.file, 1, 'the file has no <window>');
    if (this.nets.size === 0) throw faultAt(source.file, 1, 'the file has no <conductor>');
    const masters = tasks.map(({ text }) => text);
    const structure: Structure = {
      dimensions: 3,
      domain,
      background: { permittivity: 1 },
      layers: this.layersUpTo(domain.box[5]),
      regions: this.media.map(({ name, permittivity, boxes, prisms }): Region => ({
        name,
        permittivity,
        boxes,
        prisms,
      })),
      conductors: Array.from(this.nets.values(), ({ name, boxes, prisms }): Conductor => ({
        name,
        floating: false,
        boxes,
        prisms,
      })),
      ...(masters.length > 0 && { masters: [...new Set(masters)] }),
    };
    const ground = hasGroundFace(structure) ? this.nets.get(GROUND) : undefined;
    if (ground) throw faultAt(source.file, ground.line, GROUND_NAME_TAKEN);
    const bad = findBadMaster(structure, masters);
    if (bad) throw faultAt(source.file, tasks[bad.index].line, `<task>: ${bad.cause}`);
    return structure;
  }

  lineOf({ list, index, shape }: ShapeReference): number {
    const entry = (list === 'regions' ? this.media : [...this.nets.values()])[index];
    return shape ? entry.lines[shape.kind][shape.index] : entry.line;
  }

  private addPoly(fields: Fields): void {
    const shape = readPrism(fields, this.outline ?? fields.fail('this <poly> has no <coord>'));
    this.shapes.push({ shape, line: fields.section.line });
    this.outline = undefined;
  }

  private claimShapes(entry: Entry): void {
    for (const { shape, line } of this.shapes) draw(entry, shape, line);
    this.shapes = [];
  }

  private addMedium(fields: Fields): void {
    const name = fields.has('name') ? fields.text('name') : `medium ${this.media.length + 1}`;
    const medium = {
      name,
      line: fields.section.line,
      permittivity: readPermittivity(fields),
      ...emptyDrawing(),
    };
    this.claimShapes(medium);
    this.media.push(medium);
  }

  /** Sections of one name are one net. */
  private addConductor(fields: Fields): void {
    const name = fields.text('name');
    const net = this.nets.get(name) ?? { name, line: fields.section.line, ...emptyDrawing() };
    this.claimShapes(net);
    this.nets.set(name, net);
  }

  private addPlate(fields: Fields): void {
    const name = fields.has('name') ? fields.text('name') : `plate ${this.layers.length + 1}`;
    const [top, permittivity] = [fields.number('z_top') / PER_METRE[UNIT], readPermittivity(fields)];
    const below = this.layers.at(-1);
    if (below && top < below.top) {
      fields.fail(`${quote(name)} ends below ${quote(below.name)}; list plates from the bottom up`, 'z_top');
    }
    // A plate of no thickness fills nothing.
    if (top !== below?.top) this.layers.push({ name, top, permittivity, line: fields.section.line });
  }

  /** The last plate reaches the window's ceiling. */
  private layersUpTo(ceiling: number): Layer[] {
    return this.layers.map(({ name, top, permittivity, line }, i) => {
      if (i < this.layers.length - 1 || top >= ceiling) return { name, top, permittivity };
      const message = `the last plate, ${quote(name)}, ends below the window's ceiling, and is taken up to it`;
      this.source.onWarning(located(this.source.file, line, message));
      return { name, top: ceiling, permittivity };
    });
  }
}

export function readCap3d(source: Source): Structure {
  const file = new Cap3d(source);
  readSections(source, (section) => file.add(section));
  const structure = file.toStructure();
  try {
    checkStructure(structure);
  } catch (error) {
    if (!(error instanceof GeometryError)) throw error;
    throw faultAt(source.file, file.lineOf(error.culprit), describeFault(error, UNIT, 3));
  }
  return structure;
}
