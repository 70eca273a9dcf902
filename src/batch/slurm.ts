// The shards of a job as a Slurm job array. They need one folder that every node sees.
import { spawn } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { InputError } from '../../solvers/structure/errors.js';
import { errorReason } from '../formats/system-error.js';
import type { Watch } from './tasks.js';

interface ArrayJob extends Watch {
  /** A program and its arguments. `--shard`, `--output` and `--threads` are added. */
  readonly command: readonly string[];
  readonly shards: number;
  /** For the script, the logs and the shards. */
  readonly folder: string;
  /** More arguments for sbatch. */
  readonly sbatch: readonly string[];
  /** Whether a file holds a finished shard of this job. */
  isFinished(file: string, index: number): Promise<boolean>;
  readonly onNote: (message: string) => void;
}

const ATTEMPTS = 3;
const POLL_MILLISECONDS = 2000;

function shellWord(text: string): string {
  return `'${text.replaceAll("'", `'\\''`)}'`;
}

/** Resolves to what the program said on standard error if it printed nothing else, which is how sbatch refuses a job. */
function launch(
  program: string,
  words: readonly string[],
  cwd: string,
  onOutput: (text: string) => void,
): Promise<string | undefined> {
  return new Promise((settle, fail) => {
    // Its own process group keeps Ctrl-C from ending it before the job is cancelled.
    const child = spawn(program, words, { cwd, stdio: ['ignore', 'pipe', 'pipe'], detached: true });
    let [output, errors] = ['', ''];
    child.stdout.on('data', (data: Buffer) => onOutput((output += data.toString())));
    child.stderr.on('data', (data: Buffer) => (errors += data.toString()));
    child.on('error', (error) =>
      fail(
        new InputError(
          `cannot run ${program}: ${errorReason(error)}; --slurm needs Slurm's commands on the PATH`,
        ),
      ),
    );
    child.on('close', () => settle(output === '' ? errors.trim() : undefined));
  });
}

/** Submits some shards, and waits until they have all ended. */
async function submit(
  { folder, sbatch, signal, onNote }: ArrayJob,
  indices: readonly number[],
): Promise<void> {
  let id: string | undefined;
  const cancel = (): void =>
    void (id && signal?.aborted && launch('scancel', [id], folder, () => undefined).catch(() => undefined));
  signal?.addEventListener('abort', cancel);
  const words = [
    '--job-name=greenwalk',
    '--output=%a.log',
    ...sbatch,
    '--wait',
    '--parsable',
    `--array=${indices.join()}`,
    'shard.sh',
  ];
  const refusal = await launch('sbatch', words, folder, (output) => {
    if (id) return;
    id = /^\d+(?=\D)/.exec(output)?.[0];
    if (id) onNote(`submitted ${indices.length} shards as Slurm job ${id}`);
    cancel();
  }).finally(() => signal?.removeEventListener('abort', cancel));
  if (refusal !== undefined) throw new InputError(`sbatch refused the job: ${refusal}`);
}

/** Resolves to the shards' files, or to nothing if it was stopped. Shards that are already there are not run again. */
export async function runArray(job: ArrayJob): Promise<string[] | undefined> {
  const { command, shards, signal } = job;
  const folder = resolve(job.folder);
  const files = Array.from({ length: shards }, (_, i) => join(folder, `${i + 1}.json`));
  const own = `--shard "$SLURM_ARRAY_TASK_ID/${shards}" --output ${shellWord(folder)}"/$SLURM_ARRAY_TASK_ID.json" --threads "\${SLURM_CPUS_PER_TASK:-1}"`;
  try {
    mkdirSync(folder, { recursive: true });
    writeFileSync(
      join(folder, 'shard.sh'),
      `#!/bin/sh\ncd ${shellWord(process.cwd())} && exec ${command.map(shellWord).join(' ')} ${own}\n`,
    );
  } catch (error) {
    throw new InputError(`${folder}: cannot write the shards' folder: ${errorReason(error)}`);
  }
  let missing = files.map((_, i) => i + 1);
  const update = async (): Promise<void> => {
    const asked = missing;
    const finished = await Promise.all(asked.map((index) => job.isFinished(files[index - 1], index)));
    missing = missing.filter((index) => !finished[asked.indexOf(index)]);
  };
  await update();
  const [start, ahead] = [performance.now(), missing.length];
  const poll = setInterval(() => {
    const secondsLeft = (((performance.now() - start) / 1000) * missing.length) / (ahead - missing.length);
    job.onProgress?.({ error: Infinity, fraction: 1 - missing.length / shards, secondsLeft });
    void update();
  }, POLL_MILLISECONDS);
  try {
    for (let attempt = 1; missing.length > 0 && !signal?.aborted; attempt++) {
      if (attempt > ATTEMPTS)
        throw new InputError(
          `shards ${missing.join(', ')} failed ${ATTEMPTS} times; see ${join(folder, `${missing[0]}.log`)}. The same command goes on from here`,
        );
      if (attempt > 1) job.onNote(`shards ${missing.join(', ')} failed, and go again`);
      await submit(job, missing);
      await update();
    }
  } finally {
    clearInterval(poll);
  }
  return missing.length === 0 ? files : undefined;
}
