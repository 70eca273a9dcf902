// Finding a GPU. WebGPU comes from the optional package `webgpu`, which is loaded only here.
import { existsSync } from 'node:fs';
import { InputError } from '../../structure/errors.js';

export interface Gpu {
  readonly device: GPUDevice;
  readonly name: string;
  /** It runs on the CPU. */
  readonly isSoftware: boolean;
  /** The largest buffer that a shader can read. */
  readonly mostBytes: number;
}

/** Where Debian's chromium-common keeps SwiftShader, which it does not register. */
const SWIFTSHADER = '/usr/lib/chromium/vk_swiftshader_icd.json';

/** In a variable, so that neither the compiler nor the bundler needs it installed. */
const PACKAGE = 'webgpu';

let opened: Promise<Gpu> | undefined;
/** The implementation crashes if one of these is collected. */
const instances: GPU[] = [];

async function findAdapter(): Promise<GPUAdapter> {
  const { create } = (await import(PACKAGE).catch((cause: unknown) => {
    const isAbsent = (cause as { code?: string }).code === 'ERR_MODULE_NOT_FOUND';
    throw new InputError(
      isAbsent
        ? 'a GPU needs the optional package webgpu, which is not installed; run `npm install webgpu` beside Greenwalk, or use the cpu'
        : `the package webgpu does not load on this machine (${String(cause).split('\n')[0]}); use the cpu`,
    );
  })) as { create: (options: string[]) => GPU };
  const ask = (): Promise<GPUAdapter | null> =>
    instances[instances.push(create([])) - 1].requestAdapter({ powerPreference: 'high-performance' });
  let adapter = await ask();
  if (
    !adapter &&
    (process.env.VK_ICD_FILENAMES ?? process.env.VK_DRIVER_FILES) === undefined &&
    existsSync(SWIFTSHADER)
  ) {
    process.env.VK_ICD_FILENAMES = SWIFTSHADER;
    adapter = await ask();
  }
  if (adapter) return adapter;
  throw new InputError(
    "no GPU adapter was found; install your card's driver (on Linux its Vulkan driver, and libvulkan1), or use the cpu. Debian's chromium-common has one in software, for trials",
  );
}

async function open(): Promise<Gpu> {
  const adapter = await findAdapter();
  const {
    info,
    limits: { maxBufferSize, maxStorageBufferBindingSize },
  } = adapter;
  const device = await adapter.requestDevice({
    requiredLimits: { maxBufferSize, maxStorageBufferBindingSize },
  });
  void device.lost.then(() => (opened = undefined));
  return {
    device,
    name: info.device || info.description || info.vendor,
    isSoftware:
      info.isFallbackAdapter ||
      /swiftshader|llvmpipe|basic.render/i.test(`${info.architecture} ${info.device}`),
    mostBytes: Math.min(maxBufferSize, maxStorageBufferBindingSize),
  };
}

/** One device serves every job of a thread, until it is lost. Rejects with an InputError that says what is missing. */
export function openGpu(): Promise<Gpu> {
  return (opened ??= open());
}
