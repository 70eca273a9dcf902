// The shaders, compiled once for each device and kind of scene.
import { readFileSync } from 'node:fs';
import { assetPath } from '../../runtime/assets.js';
import * as layout from '../kernels/layout.js';
import type { Stage } from '../stage.js';
import * as records from './records.js';

const compiled = new WeakMap<GPUDevice, Map<string, Promise<GPUComputePipeline>>>();

function pipelineOf(
  device: GPUDevice,
  shader: string,
  constants: Record<string, number>,
): Promise<GPUComputePipeline> {
  const [known, key] = [
    compiled.get(device) ?? new Map<string, Promise<GPUComputePipeline>>(),
    JSON.stringify([shader, constants]),
  ];
  const compile = (): Promise<GPUComputePipeline> => {
    const shared = Object.entries({ ...layout, ...records }).map(
      ([name, value]) => `const ${name} = ${value};\n`,
    );
    const module = device.createShaderModule({
      code: readFileSync(assetPath(shader), 'utf8') + shared.join(''),
    });
    return device.createComputePipelineAsync({ layout: 'auto', compute: { module, constants } });
  };
  const pipeline = known.get(key) ?? compile();
  compiled.set(device, known.set(key, pipeline));
  return pipeline;
}

export function preludePipeline(device: GPUDevice, quota: number): Promise<GPUComputePipeline> {
  return pipelineOf(device, 'frw-prelude.wgsl', { QUOTA: quota });
}

/** Code for what the scene lacks is left out, which spares a GPU's registers. */
export function walkPipeline(
  device: GPUDevice,
  { scene, address }: Stage,
  steps: number,
): Promise<GPUComputePipeline> {
  const { conductors, regions } = scene.geometry;
  return pipelineOf(device, 'frw-walk.wgsl', {
    SCENE: address,
    STEPS: steps,
    HAS_WEDGES: Number(conductors.slants.length + regions.slants.length > 2),
    HAS_MIRRORS: Number(
      [scene.near, scene.far].some(({ mirrors }) => mirrors.some((x) => Math.abs(x) < layout.BEYOND)),
    ),
    HAS_FLOATING: Number(scene.floating.length > 0),
  });
}
