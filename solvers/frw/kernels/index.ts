import { scene, setContext } from './context';
import { SCENE_FAR, SCENE_NEAR, WORLD_LEAF } from './layout';
import { writeOuterLeaf } from './space/leaf';

export { runBatch } from './batch';
export { clearance } from './clearance';
export { supplyCell, supplyTable } from './supply';
export { walkFromStarts } from './walk';

/** Joins a scene. The first thread to do so finishes it. */
export function attach(sceneAddress: usize, workspace: usize): void {
  setContext(sceneAddress, workspace);
  if (load<usize>(scene + SCENE_NEAR, WORLD_LEAF) != 0) return;
  writeOuterLeaf(scene + SCENE_FAR);
  writeOuterLeaf(scene + SCENE_NEAR);
}
