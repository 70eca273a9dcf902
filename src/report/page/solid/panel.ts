// The 3-D view with its controls.
import type { Scene, SceneMesh } from '../../figures.js';
import { quantity } from '../../quantities.js';
import { PALETTE } from '../colours.js';
import { button, fill, make, menu, tick } from '../dom.js';
import { onPick, pick } from '../picked.js';
import { fluxFrom } from './cells.js';
import { drawCompass } from './compass.js';
import { Model, type Showing } from './model.js';
import { Section } from './section.js';
import { layerList, netList } from './sidebar.js';
import { DIRECTIONS, Viewer } from './viewer.js';

type Change = (changes?: Partial<Showing>) => void;

/** In pixels. A press that moves further is a drag. */
const CLICK = 4;

/** The box round a net, within `frame`. */
function boundsOf({ layers }: Scene, net: number, frame: readonly number[]): number[] {
  const box = [...frame.slice(3), ...frame.slice(0, 3)];
  const include = (points: Float32Array, owners: Int32Array, each: number): void =>
    points.forEach((x, k) => {
      if (owners[Math.floor(k / each)] !== net) return;
      const a = k % 3;
      [box[a], box[a + 3]] = [
        Math.max(frame[a], Math.min(box[a], x)),
        Math.min(frame[a + 3], Math.max(box[a + 3], x)),
      ];
    });
  for (const { boxes, boxOwners, triangles, triangleOwners } of layers) {
    include(boxes, boxOwners, 6);
    include(triangles, triangleOwners, 9);
  }
  return box;
}

function firstShowing({ mesh, nets, layers, frame }: Scene): Showing {
  const isFew =
    nets.length <= 2 * PALETTE.length || layers.filter(({ role }) => role === 'conductor').length < 2;
  return {
    colouring: mesh?.drives.length ? 'density' : isFew ? 'net' : 'layer',
    drive: 0,
    picked: -1,
    isAlone: false,
    hasMesh: true,
    // In wiring, most of what there is to see is the current across vias and cuts.
    hasOuterMesh: mesh?.quantity === 'current' && layers.every(({ role }) => role !== 'slab'),
    hasBlocks: false,
    hidden: new Set(),
    box: frame,
  };
}

function meshTicks({ parts, blocks }: SceneMesh, showing: Showing, change: Change): (HTMLElement | false)[] {
  const has = (...roles: string[]): boolean => parts.some(({ role }) => roles.includes(role));
  return [
    tick('Mesh', showing.hasMesh, (hasMesh) => change({ hasMesh })),
    has('interface', 'wall') &&
      tick('Interfaces', showing.hasOuterMesh, (hasOuterMesh) => change({ hasOuterMesh })),
    (has('cut') || blocks.length > 6) &&
      tick('QMM blocks', showing.hasBlocks, (hasBlocks) => change({ hasBlocks })),
  ];
}

/** The densities' integral over a net, beside the matrix's entry. */
function balanceOf(scene: Scene, mesh: SceneMesh, { cells }: Model, { drive, picked }: Showing): HTMLElement {
  const { net: driven, row } = mesh.drives[drive];
  const net = picked < 0 ? driven : picked;
  const [flux, entry] = (mesh.quantity === 'charge' ? ['C', 'F'] : ['A', 'S']).map((unit) =>
    scene.isPlane ? `${unit}/m` : unit,
  );
  const value = row.at(net);
  return make(
    'p',
    'balance',
    `With 1 V on ${scene.nets[driven]}, the ${mesh.quantity} ${mesh.quantity === 'charge' ? 'on' : 'from'} ${net === driven ? 'it' : scene.nets[net]} sums to `,
    make('b', '', quantity(fluxFrom(scene, cells, drive, net), flux)),
    ...(typeof value === 'number'
      ? ['. The matrix has ', make('b', '', quantity(value, entry)), '.']
      : ['.']),
  );
}

function onClick(canvas: HTMLCanvasElement, listener: (x: number, y: number) => void): void {
  let pressed = [0, 0];
  canvas.addEventListener('pointerdown', ({ offsetX, offsetY }) => (pressed = [offsetX, offsetY]));
  canvas.addEventListener('click', ({ offsetX, offsetY }) => {
    if (Math.hypot(offsetX - pressed[0], offsetY - pressed[1]) <= CLICK) listener(offsetX, offsetY);
  });
}

export function drawScene(scene: Scene): HTMLElement {
  const { nets, mesh, domain } = scene;
  const canvas = make('canvas');
  const context = canvas.getContext('webgl2', { antialias: true, preserveDrawingBuffer: true });
  if (!context)
    return make(
      'p',
      'warning',
      'The 3-D view needs WebGL 2, which this browser lacks or has turned off. The other figures do not.',
    );
  const model = new Model(scene);
  const viewer = new Viewer(canvas, context, model);
  const showing = firstShowing(scene);
  let frame = scene.frame;
  const hasPlanes = scene.layers.some(({ role }) => role === 'slab' || role === 'ground');
  const whole = (): readonly number[] => (hasPlanes || frame === domain ? frame : scene.hull);
  const look = (box: readonly number[], direction?: readonly number[]): void =>
    viewer.lookAt(box, Math.hypot(...[0, 1, 2].map((a) => frame[a + 3] - frame[a])), direction);

  const [compass, scale, balance, name] = [
    make('div', 'compass'),
    make('div', 'scale'),
    make('div'),
    make('b', 'name'),
  ];
  const change: Change = (changes) => {
    Object.assign(showing, changes, { box: section.cut(frame) });
    model.show(showing);
    const densities = showing.colouring === 'density' && mesh;
    fill(scale, densities && model.scale?.legend(model.ramp, scene, densities));
    fill(balance, densities && balanceOf(scene, densities, model, showing));
    fill(name, nets[showing.picked]);
    [drives.hidden, chosen.hidden] = [!densities, showing.picked < 0];
    panel.dataset.colouring = showing.colouring;
    viewer.redraw();
  };
  const section = new Section(scene, () => change());
  const colourings = (['net', 'layer', 'density'] as const).slice(0, mesh?.drives.length ? 3 : 2);
  const drives = menu('1 V on', mesh?.drives.map(({ net }) => nets[net]) ?? [], (drive) => change({ drive }));
  const chosen = make(
    'div',
    'chosen controls',
    name,
    tick('Alone', false, (isAlone) => change({ isAlone })),
    button('Zoom to it', () => look(boundsOf(scene, showing.picked, frame))),
    button('Clear', () => pick(undefined)),
  );
  const toolbar = make(
    'div',
    'controls toolbar',
    make(
      'span',
      'views',
      ...Object.entries(DIRECTIONS).map(([label, toward]) => button(label, () => look(whole(), toward))),
    ),
    menu(
      'Colour',
      colourings.map((each) => (each === 'density' && mesh ? mesh.quantity : each)),
      (index) => change({ colouring: colourings[index] }),
      colourings.indexOf(showing.colouring),
    ),
    drives,
    ...(mesh ? meshTicks(mesh, showing, change) : []),
    domain &&
      tick('Whole domain', false, (isOn) => {
        frame = isOn ? domain : scene.frame;
        look(whole());
        change();
      }),
    section.controls,
  );
  const layers = layerList(scene, (layer, isOn) => {
    showing.hidden[isOn ? 'delete' : 'add'](layer);
    change();
  });
  const hint = make('div', 'hint', 'Drag to turn, right-drag to move, scroll to zoom, click to pick');
  const view = make('div', 'view', canvas, compass, scale, chosen, hint);
  const panel = make('div', 'scene', toolbar, view, make('aside', '', netList(scene), layers), balance);

  viewer.onDrawn = () => drawCompass(compass, viewer, scene.unit);
  onClick(canvas, (x, y) => pick(nets[viewer.netAt(x, y)] || undefined));
  // Head on, a cross-section's surfaces could not be seen.
  const isFlat = scene.isPlane && !mesh && !scene.layers.some(({ isHollow }) => isHollow);
  look(whole(), DIRECTIONS[isFlat ? 'Front' : '3-D']);
  onPick(panel, (picked) => change({ picked: picked === undefined ? -1 : nets.indexOf(picked) }));
  return panel;
}
