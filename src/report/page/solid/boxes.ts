// Many boxes in one draw. They are instanced in batches and read from a texture, since a renderer in software
// pays for every instance. Only the three faces of a box that look one way are drawn.
import * as THREE from 'three';

/** Boxes in a batch, which is a row of the texture. */
const BATCH = 1024;
const INDICES_A_BOX = 18;

export interface Boxes {
  readonly geometry: THREE.BufferGeometry;
  /** Two texels a box: its low corner and its owner, then its high corner and 1. */
  readonly boxes: THREE.DataTexture;
}

/** For each box of a batch, three faces of a unit cube. A face's place along its normal is the shader's to choose. */
function batchOf(count: number): THREE.InstancedBufferGeometry {
  const [positions, normals, slots, index]: number[][] = [[], [], [], []];
  for (let face = 0; face < 3 * count; face++) {
    index.push(...[0, 1, 3, 0, 3, 2].map((corner) => 4 * face + corner));
    for (let corner = 0; corner < 4; corner++) {
      const turned = (vector: number[]): number[] => vector.map((_, a) => vector[(a + face) % 3]);
      positions.push(...turned([0, corner & 1, corner >> 1]));
      normals.push(...turned([1, 0, 0]));
      slots.push(Math.floor(face / 3));
    }
  }
  return new THREE.InstancedBufferGeometry()
    .setIndex(index)
    .setAttribute('position', new THREE.Float32BufferAttribute(positions, 3))
    .setAttribute('normal', new THREE.Float32BufferAttribute(normals, 3))
    .setAttribute('slot', new THREE.Float32BufferAttribute(slots, 1));
}

/** Draws only a share of each batch. */
export function thinOut(geometry: THREE.BufferGeometry, share: number): void {
  geometry.setDrawRange(0, INDICES_A_BOX * Math.ceil(BATCH * share));
}

/** Six numbers a box. */
export function boxesOf(corners: Float32Array, ownerOf: (box: number) => number): Boxes {
  const count = corners.length / 6;
  const [columns, rows] = [Math.min(BATCH, count), Math.ceil(count / BATCH)];
  const texels = new Float32Array(8 * columns * rows);
  for (let k = 0; k < corners.length; k++) texels[k + Math.floor(k / 3)] = corners[k];
  for (let box = 0; box < count; box++) [texels[8 * box + 3], texels[8 * box + 7]] = [ownerOf(box), 1];
  const boxes = new THREE.DataTexture(texels, 2 * columns, rows, THREE.RGBAFormat, THREE.FloatType);
  boxes.needsUpdate = true;
  return { geometry: Object.assign(batchOf(columns), { instanceCount: rows }), boxes };
}
