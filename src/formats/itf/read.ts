// An ITF file as a Process. Layers are listed top first, and the heights follow from walking up the list: a
// conductor stands on the planar surface so far, and the dielectrics after it fill in round it.
import { faultOf } from '../../technology/limits.js';
import { TOUCHING } from '../../technology/planes.js';
import { odditiesOf, wrongUnitOf } from '../../technology/plausibility.js';
import {
  type Coat,
  type Dielectric,
  type Metal,
  MOST_SHRINK,
  type Process,
  SUBSTRATE,
  type Via,
} from '../../technology/process.js';
import { valueIn } from '../../technology/wires.js';
import { faultOfPermittivity } from '../input/limits.js';
import { readSource } from '../input/text.js';
import { quote } from '../plain-text.js';
import { shippedOr } from '../shipped.js';
import { suggest } from '../suggest.js';
import { asResistances, MICROMETRE, readCurves, readHeating, readMetal } from './metal.js';
import { Block } from './syntax.js';

interface ProcessOptions {
  /** The face of the lowest dielectric that is the ground plane. Default: its top, unless a wire would lie on that. */
  readonly ground?: 'top' | 'bottom';
  /** For resistances. Default: the file's own. */
  readonly temperature?: number;
  readonly onWarning: (message: string) => void;
}

const FROM_ZERO = -Number.MIN_VALUE;
const ROOM_TEMPERATURE = 25;

function nameOf(block: Block): string {
  return block.own?.words[0] ?? block.fail('needs a name');
}

function readPermittivity(block: Block, key: string): number | undefined {
  const value = block.number(key, 0);
  const fault = value !== undefined && faultOfPermittivity(value);
  return fault ? block.fail(`${key} ${fault}`, block.one(key)?.line) : value;
}

/** The last of that name, in any letter case if none has it exactly. */
function named<T extends { readonly name: string }>(
  block: Block,
  key: string,
  among: readonly T[],
  name: string,
): T {
  const found =
    among.findLast((layer) => layer.name === name) ??
    among.findLast((layer) => layer.name.toLowerCase() === name.toLowerCase());
  const hint =
    among.length > 0
      ? `; ${suggest(
          name,
          among.map((layer) => layer.name),
        )}`
      : '';
  return (
    found ??
    block.fail(
      `${key} names ${quote(name)}, which is no layer that it can refer to${hint}`,
      block.one(key)?.line,
    )
  );
}

/** The stack so far, with heights from the bottom of the lowest layer. */
class Stack {
  z = 0;
  readonly dielectrics: Dielectric[] = [];
  readonly conductors: (Metal & { coats: Coat[]; isDiffusion: boolean })[] = [];

  addConductor(block: Block, temperature: number): void {
    const [name, thickness, base] = [
      nameOf(block),
      block.required('THICKNESS', 0),
      block.text('MEASURED_FROM'),
    ];
    if (
      [SUBSTRATE, ...this.conductors.map((metal) => metal.name)].some(
        (other) => other.toLowerCase() === name.toLowerCase(),
      )
    )
      block.fail('another conductor, or the substrate, has this name');
    const bottom = base === undefined ? this.z : named(block, 'MEASURED_FROM', this.dielectrics, base).top;
    const type = block.text('LAYER_TYPE')?.toUpperCase();
    const isDiffusion = block.one('IS_DIFF') !== undefined || type === 'DIFFUSION';
    const place = {
      name,
      bottom,
      top: bottom + thickness * MICROMETRE,
      coats: [],
      isDiffusion,
      isDevice: isDiffusion || type === 'GATE',
    };
    this.conductors.push({ ...place, ...readMetal(block, thickness, temperature) });
  }

  addDielectric(block: Block): void {
    const [name, permittivity, base] = [
      nameOf(block),
      readPermittivity(block, 'ER') ?? block.fail('ER is missing'),
      block.text('MEASURED_FROM'),
    ];
    const [thickness, side, top] = [
      block.required('THICKNESS', FROM_ZERO),
      ...['SW_T', 'TW_T'].map((key) => block.number(key, FROM_ZERO)),
    ];
    const follows = base?.toUpperCase() === 'TOP_OF_CHIP';
    const owner = block.text('ASSOCIATED_CONDUCTOR');
    if (permittivity < 1) block.warn(`ER is ${permittivity}, below that of vacuum`);
    if (block.one('IS_CONFORMAL') || follows || (side ?? top ?? owner) !== undefined) {
      const standing = this.conductors.filter((metal) => metal.top > this.z + TOUCHING);
      const coated =
        owner === undefined ? standing : [named(block, 'ASSOCIATED_CONDUCTOR', this.conductors, owner)];
      for (const metal of coated)
        metal.coats.push({
          name,
          permittivity,
          side: (side ?? thickness) * MICROMETRE,
          top: (top ?? thickness) * MICROMETRE,
        });
      if (thickness > 0)
        block.warn('a conformal layer has a THICKNESS; it is taken to cover the field between wires too');
    }
    const start =
      base === undefined || follows
        ? this.z
        : named(block, 'MEASURED_FROM', [...this.dielectrics, ...this.conductors], base).top;
    const end = start + thickness * MICROMETRE;
    if (thickness > 0 && end <= this.z) block.warn('it ends below the layers under it, so it fills nothing');
    this.dielectrics.push({ name, permittivity, bottom: this.z, top: (this.z = Math.max(this.z, end)) });
  }
}

function readVia(block: Block, conductors: readonly Metal[], temperature: number): Via {
  const layers = [{ name: SUBSTRATE, bottom: -Infinity }, ...conductors];
  const [from, to] = ['FROM', 'TO']
    .map((key) => named(block, key, layers, block.text(key) ?? block.fail(`${key} is missing`)))
    .sort((a, b) => a.bottom - b.bottom);
  if (from === to) block.warn(`it goes from ${quote(from.name)} to the same layer, so it joins nothing`);
  const curve = block.one('RPV_VS_AREA');
  const table = curve && asResistances(block, curve, readCurves(block, curve, 1)[0]);
  const area = block.number('AREA', 0) ?? (table && table.widths[0] / MICROMETRE);
  const resistance = block.number('RPV', FROM_ZERO) ?? (table && valueIn(table, (area ?? 0) * MICROMETRE));
  if (resistance === undefined) block.warn('it has no RPV, so no resistance');
  return {
    name: nameOf(block),
    from: from.name,
    to: to.name,
    area: area && area * MICROMETRE ** 2,
    resistance,
    heating: readHeating(block, temperature),
  };
}

function readShrink(whole: Block): number {
  const key = 'HALF_NODE_SCALE_FACTOR';
  const shrink = whole.number(key, 0) ?? 1;
  return shrink >= 1 / MOST_SHRINK && shrink <= MOST_SHRINK
    ? shrink
    : whole.fail(
        `${key} must be from ${1 / MOST_SHRINK} to ${MOST_SHRINK}, not ${shrink}`,
        whole.one(key)?.line,
      );
}

/** Rejects with an InputError that gives `file:line` and the cause. */
export async function readProcess(file: string, options: ProcessOptions): Promise<Process> {
  const whole = new Block(await readSource(shippedOr(file, '.itf'), options.onWarning));
  const temperature = whole.number('GLOBAL_TEMPERATURE') ?? ROOM_TEMPERATURE;
  const blocks = whole.all('DIELECTRIC', 'CONDUCTOR', 'VIA').map((entry) => new Block(whole.source, entry));
  const ofKind = (key: string): Block[] => blocks.filter(({ own }) => own?.key === key);
  for (const key of ['CONDUCTOR', 'DIELECTRIC'])
    if (ofKind(key).length === 0) whole.fail(`there is no ${key}; is this an ITF file?`, 1);
  const stack = new Stack();
  for (const block of blocks.toReversed()) {
    if (block.own?.key === 'CONDUCTOR') stack.addConductor(block, temperature);
    else if (block.own?.key === 'DIELECTRIC') stack.addDielectric(block);
  }
  const [lowest] = stack.dielectrics;
  const isClear = stack.conductors.every(
    ({ bottom, isDiffusion }) => isDiffusion || bottom > lowest.top + TOUCHING,
  );
  const face = options.ground ?? (isClear ? 'top' : 'bottom');
  // Whole picometres keep heights that should agree equal to the bit.
  const lowered = <T extends { bottom: number; top: number }>(layer: T): T => {
    const [bottom, top] = [layer.bottom, layer.top].map((z) => Math.round((z - lowest[face]) * 1e12) / 1e12);
    return { ...layer, bottom, top };
  };
  const conductors = stack.conductors
    .map((metal) => lowered({ ...metal, isDiffusion: undefined }))
    .sort((a, b) => a.bottom - b.bottom);
  const process: Process = {
    name: whole.text('TECHNOLOGY') ?? 'unnamed',
    ground: { face, of: lowest.name },
    temperature: options.temperature ?? temperature,
    shrink: readShrink(whole),
    background: readPermittivity(whole, 'BACKGROUND_ER') ?? 1,
    dielectrics: stack.dielectrics.map(lowered).filter(({ bottom, top }) => top > Math.max(0, bottom)),
    conductors,
    vias: ofKind('VIA').map((block) => readVia(block, conductors, temperature)),
  };
  const fault = faultOf(process);
  // A stack that is all in metres can still be shown, with a warning that says so.
  if (fault && wrongUnitOf(process) !== 'metres')
    ofKind(fault.kind.toUpperCase())
      .find((block) => nameOf(block) === fault.name)
      ?.fail(fault.message);
  for (const key of ['DIELECTRIC', 'VIA']) {
    const names = ofKind(key).map(nameOf);
    ofKind(key).forEach(
      (block, i) => names.indexOf(names[i]) < i && block.warn('an earlier one has this name; both are used'),
    );
  }
  for (const block of [whole, ...blocks]) block.finish();
  for (const { about, message } of odditiesOf(process))
    whole.warn(message, ofKind('CONDUCTOR').find((block) => nameOf(block) === about)?.own?.line);
  return process;
}
