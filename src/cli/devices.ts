// `devices`, and the option that chooses one.
import { availableParallelism, cpus } from 'node:os';
import type { Options } from 'yargs';
import { type Device, DEVICES } from '../../solvers/frw/crews.js';
import { openGpu } from '../../solvers/frw/gpu/adapter.js';
import { InputError } from '../../solvers/structure/errors.js';
import { printable } from '../formats/plain-text.js';
import type { Arguments } from './arguments.js';
import { type Command, EXIT } from './command.js';
import { say } from './messages.js';
import { valued } from './options.js';
import { openReport } from './process.js';

export const DEVICE_OPTION = {
  device: valued('Where walks run: cpu or gpu. Default: cpu'),
} satisfies Record<string, Options>;

/** Refuses a GPU that is not there before any file is read. With --slurm it is the nodes that need one. */
export async function chooseDevice(args: Arguments): Promise<Device | undefined> {
  const device = args.choice('device', DEVICES);
  const gpu = device === 'gpu' && !args.flag('slurm') ? await openGpu() : undefined;
  if (gpu?.isSoftware && !args.flag('quiet'))
    say(`the adapter ${gpu.name} runs in software, and is far slower than --device cpu`);
  return device;
}

export const devices: Command = {
  name: 'devices',
  summary: 'List what walks can run on',
  positionals: {},
  options: { format: valued('table or json. Default: table') },
  examples: [['$0 devices', 'The CPU, and the GPU or why there is none']],
  async run(args) {
    const report = openReport(args, undefined, '');
    const cpu = { name: cpus().at(0)?.model.trim() ?? 'unknown', threads: availableParallelism() };
    const gpu = await openGpu().then(
      ({ name, isSoftware, mostBytes }) => ({ name, isSoftware, mostBytes }),
      (error: unknown) => {
        if (error instanceof InputError) return { missing: error.message };
        throw error;
      },
    );
    const about =
      'missing' in gpu
        ? gpu.missing
        : `${gpu.name}${gpu.isSoftware ? ', in software' : ''}, with buffers up to ${Math.floor(gpu.mostBytes / 2 ** 20)} MiB`;
    await report({
      json: { kind: 'devices', cpu, gpu },
      table: `cpu  ${printable(cpu.name)}, ${cpu.threads} threads\ngpu  ${printable(about)}\n`,
    });
    return EXIT.done;
  },
};
