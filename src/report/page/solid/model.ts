// A scene as three.js objects, and what of it is shown.
import * as THREE from 'three';
import type { MeshPart, Scene, SceneLayer } from '../../figures.js';
import { colourOf, PALETTE, Ramp, STEPS } from '../colours.js';
import { boxesOf, thinOut } from './boxes.js';
import { type Cells, cellsOf, DensityScale } from './cells.js';
import { BOXES, CELLS, TRIANGLES } from './shaders.js';

export interface Showing {
  colouring: 'net' | 'layer' | 'density';
  drive: number;
  /** A net's number, or -1. */
  picked: number;
  isAlone: boolean;
  hasMesh: boolean;
  hasOuterMesh: boolean;
  hasBlocks: boolean;
  readonly hidden: Set<number>;
  /** Nothing is drawn outside this box. */
  box: readonly number[];
}

type Drawn = THREE.Mesh<THREE.BufferGeometry, THREE.ShaderMaterial>;

const SLABS = ['#8fb4dc', '#b9c6d6', '#9ccfc4', '#d6c9a4'];
const REGIONS = ['#7d9cc0', '#c9a86a', '#86b89a', '#b592c4', '#cf8f86'];
const [GROUND, LINES, CUTS] = ['#8b94a3', '#1b2230', '#e07b00'];
/** Of upright faces, of level ones, and of edges. The slabs share theirs out, as one sees through them all. */
const OPACITIES = {
  conductor: [1, 1, 0],
  region: [0.4, 0.4, 0.35],
  ground: [0.3, 0.3, 0.35],
  slab: [0.24, 0.2, 0.12],
};
/** Regions keep this share of theirs over densities, whose colours must stay true. */
const FAINT = 0.3;
/** Of the box's diagonal: many steps of the depth buffer, and under a pixel. */
const SLACK = 2e-5;

/** The shaders work in sRGB. */
function vectorOf(hex: string): THREE.Vector3 {
  return new THREE.Vector3(...[1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16) / 255));
}

export function layerColour({ layers }: Scene, index: number): string {
  const { role } = layers[index];
  const rank = layers.slice(index + 1).filter((layer) => layer.role === role).length;
  if (role === 'conductor') return colourOf(rank);
  return role === 'ground'
    ? GROUND
    : role === 'slab'
      ? SLABS[rank % SLABS.length]
      : REGIONS[rank % REGIONS.length];
}

function triangleGeometry({ triangles, triangleOwners }: SceneLayer): THREE.BufferGeometry {
  const owners = Float32Array.from(
    { length: triangles.length / 3 },
    (_, k) => triangleOwners[Math.floor(k / 3)],
  );
  const geometry = new THREE.BufferGeometry()
    .setAttribute('position', new THREE.BufferAttribute(triangles, 3))
    .setAttribute('owner', new THREE.BufferAttribute(owners, 1));
  geometry.computeVertexNormals();
  return geometry;
}

function cellGeometry({ corners, uvs, normals, owners, areas }: Cells): THREE.BufferGeometry {
  const order = [0, 1, 3, 0, 3, 2];
  const index = Uint32Array.from(
    { length: 6 * areas.length },
    (_, k) => 4 * Math.floor(k / 6) + order[k % 6],
  );
  return new THREE.BufferGeometry()
    .setIndex(new THREE.BufferAttribute(index, 1))
    .setAttribute('position', new THREE.BufferAttribute(corners, 3))
    .setAttribute('normal', new THREE.BufferAttribute(normals, 3))
    .setAttribute('uv', new THREE.BufferAttribute(uvs, 2))
    .setAttribute('owner', new THREE.BufferAttribute(owners, 1))
    .setAttribute('share', new THREE.BufferAttribute(new Float32Array(owners.length), 1));
}

export class Model {
  readonly root = new THREE.Scene();
  readonly cells: readonly Cells[];
  readonly ramp = new Ramp('rdbu', 0.96, 0.04);
  /** That of the drive that is shown. */
  scale?: DensityScale;
  private drive = -1;
  private share = 1;
  private readonly shared = {
    low: { value: new THREE.Vector3() },
    high: { value: new THREE.Vector3() },
    slack: { value: 0 },
    palette: { value: PALETTE.map(vectorOf) },
    picked: { value: -1 },
    picking: { value: false },
    isAlone: { value: false },
  };
  private readonly solids: readonly Drawn[][];
  private readonly parts: readonly Drawn[];
  private readonly blocks?: Drawn;

  constructor(private readonly scene: Scene) {
    const { layers, mesh } = scene;
    this.solids = layers.map((layer, index) => this.addLayer(layer, layerColour(scene, index)));
    this.cells = mesh?.parts.map(cellsOf) ?? [];
    const ramp = new THREE.DataTexture(this.ramp.bytes, STEPS, 1);
    ramp.needsUpdate = true;
    this.parts = this.cells.map((cells) => {
      const { role, layer } = cells.part;
      const [colour, opacity] = role === 'cut' ? [CUTS, 0.1] : [LINES, 0];
      // A grounded face is seen from inside the domain alone, so that it hides nothing.
      const side = layers[layer]?.role === 'ground' ? THREE.FrontSide : THREE.DoubleSide;
      const own = { ramp, opacity, isShaded: false, hasLines: false };
      return this.add(cellGeometry(cells), { ...CELLS, side }, colour, own);
    });
    if (mesh && mesh.blocks.length > 0) {
      const { geometry, boxes } = boxesOf(mesh.blocks, () => -1);
      const own = { boxes, facing: 1, opacity: 0, levelOpacity: 0, edgeOpacity: 0.8 };
      this.blocks = this.add(geometry, { ...BOXES, transparent: true, depthWrite: false }, CUTS, own);
    }
  }

  private add(
    geometry: THREE.BufferGeometry,
    settings: THREE.ShaderMaterialParameters,
    colour: string,
    own: Record<string, unknown>,
  ): Drawn {
    const values = Object.entries({ colour: vectorOf(colour), byNet: false, fade: 1, ...own });
    const uniforms = {
      ...this.shared,
      ...Object.fromEntries(values.map(([name, value]) => [name, { value }])),
    };
    const drawn = new THREE.Mesh(
      geometry,
      new THREE.ShaderMaterial({ side: THREE.DoubleSide, ...settings, uniforms }),
    );
    drawn.frustumCulled = false;
    this.root.add(drawn);
    return drawn;
  }

  private addLayer(layer: SceneLayer, colour: string): Drawn[] {
    const { role, boxes, boxOwners, triangles, isHollow = false } = layer;
    const [opacity, level, edgeOpacity] = OPACITIES[role];
    const slabs = this.scene.layers.filter((other) => other.role === 'slab').length;
    const levelOpacity = role === 'slab' ? level / slabs : level;
    const isClear = role !== 'conductor';
    // What is see-through gives way to a conductor in its own plane. Of a slab only the far walls are drawn.
    const settings = {
      transparent: isClear,
      depthWrite: !isClear,
      polygonOffset: isClear,
      polygonOffsetFactor: 1,
      polygonOffsetUnits: 4,
    };
    const drawn: Drawn[] = [];
    if (boxes.length > 0) {
      const { geometry, ...texture } = boxesOf(boxes, (box) => boxOwners[box]);
      const own = { ...texture, facing: role === 'slab' ? -1 : 1, opacity, levelOpacity, edgeOpacity };
      drawn.push(this.add(geometry, { ...BOXES, ...settings }, colour, own));
    }
    if (triangles.length > 0) {
      const side = isClear && !isHollow ? THREE.FrontSide : THREE.DoubleSide;
      const own = { opacity: isClear && isHollow ? opacity / 2 : opacity, isHollow };
      drawn.push(this.add(triangleGeometry(layer), { ...TRIANGLES, ...settings, side }, colour, own));
    }
    for (const each of drawn) each.renderOrder = role === 'region' ? 1 : role === 'slab' ? -2 : -1;
    return drawn;
  }

  private shade(drive: number): void {
    const scale = new DensityScale(this.cells, drive);
    [this.scale, this.drive] = [scale, drive];
    this.cells.forEach(({ part }, k) => {
      const shares = this.parts[k].geometry.getAttribute('share');
      // The sign of a current across an interface tells only which way its normal points.
      part.densities.at(drive)?.forEach((density, cell) => {
        shares.array.fill(
          scale.shareOf(part.role === 'terminal' ? density : Math.abs(density)),
          4 * cell,
          4 * cell + 4,
        );
      });
      shares.needsUpdate = true;
    });
  }

  show(showing: Showing): void {
    const { colouring, drive, hidden, box, hasMesh, hasOuterMesh, hasBlocks } = showing;
    const { low, high, slack, picked, isAlone } = this.shared;
    slack.value = SLACK * low.value.fromArray(box).distanceTo(high.value.fromArray(box, 3));
    [picked.value, isAlone.value] = [showing.picked, showing.isAlone];
    const byDensity = colouring === 'density';
    if (byDensity && drive !== this.drive) this.shade(drive);
    this.scene.layers.forEach(({ role }, index) => {
      for (const drawn of this.solids[index]) {
        drawn.visible = !hidden.has(index) && !(byDensity && (role === 'conductor' || role === 'ground'));
        drawn.material.uniforms.byNet.value = colouring === 'net' && role === 'conductor';
        drawn.material.uniforms.fade.value = byDensity && role === 'region' ? FAINT : 1;
      }
    });
    const isWanted: Record<MeshPart['role'], boolean> = {
      terminal: byDensity || hasMesh,
      interface: hasOuterMesh,
      wall: hasOuterMesh,
      cut: hasBlocks,
    };
    this.cells.forEach(({ part: { role, layer, densities } }, k) => {
      const [drawn, isShaded] = [this.parts[k], byDensity && densities.length > 0];
      drawn.visible = isWanted[role] && !hidden.has(layer);
      Object.assign(drawn.material, { transparent: !isShaded, depthWrite: isShaded });
      drawn.material.uniforms.isShaded.value = isShaded;
      drawn.material.uniforms.hasLines.value = hasMesh || !isShaded;
    });
    if (this.blocks) this.blocks.visible = hasBlocks;
  }

  get boxCount(): number {
    return this.scene.layers.reduce((sum, { boxOwners }) => sum + boxOwners.length, 0);
  }

  /** Draws only a share of the boxes from now on. Returns whether that is a change. */
  thin(share: number): boolean {
    if (share === this.share) return false;
    this.share = share;
    for (const { geometry } of this.solids.flat())
      if (geometry instanceof THREE.InstancedBufferGeometry) thinOut(geometry, share);
    return true;
  }

  /** Draws with nets' numbers for colours, and without what is see-through. */
  whilePicking(render: () => void): void {
    const all = [...this.solids.flat(), ...this.parts, ...(this.blocks ? [this.blocks] : [])];
    const clear = all.filter(({ visible, material }) => visible && material.transparent);
    for (const isPicking of [true, false]) {
      this.shared.picking.value = isPicking;
      for (const drawn of clear) drawn.visible = !isPicking;
      if (isPicking) render();
    }
  }
}
