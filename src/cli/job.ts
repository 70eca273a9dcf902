// What the commands that solve one file share: reading it, watching the run, and delivering the result.
import { basename } from 'node:path';
import type { Probed } from '../../solvers/structure/probe.js';
import type { Progress } from '../../solvers/structure/result.js';
import type { Structure } from '../../solvers/structure/structure.js';
import { inFile } from '../formats/input/origin.js';
import type { Source } from '../formats/input/source.js';
import { readSource } from '../formats/input/text.js';
import type { Writer } from '../formats/output/index.js';
import { structureIn } from '../formats/read-structure.js';
import type { Model, Result, Settings } from '../report/of-run.js';
import type { Arguments } from './arguments.js';
import { EXIT, type ExitCode } from './command.js';
import { openDestination } from './destination.js';
import { chooseMasters } from './masters.js';
import { say, warn } from './messages.js';
import { SECONDS } from './options.js';
import { openPage } from './page.js';
import { ProgressLine } from './progress.js';
import { watchForStop } from './stop.js';

/** The options that every analysis takes from the job. */
interface Watch extends Probed {
  readonly masters?: readonly string[];
  readonly signal: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

/** The settings are those that `solve` uses, for --report. */
type Run = <R extends Result>(
  solve: (watch: Watch) => Promise<R>,
  writer: Writer<R>,
  settings: Settings,
) => Promise<{ result: R; code: ExitCode }>;

/** A file that has been read, and somewhere for its result to go. */
export interface Input {
  readonly source: Source;
  /** `model` is what the file was found to hold. */
  readonly runOn: (model: Model) => Run;
}

export interface Job {
  readonly file: string;
  readonly structure: Structure;
  /** Those that --masters names. */
  readonly masters?: readonly string[];
  readonly run: Run;
}

export async function openInput(args: Arguments): Promise<Input> {
  const file = args.file('file');
  const timeLimit = args.number('time-limit', SECONDS);
  const deliver = openDestination(args.text('output'), file);
  const writePage = openPage(args);
  return {
    source: await readSource(file, warn),
    runOn: (model) => async (solve, writer, settings) => {
      const probe = writePage && new (await import('../report/recorder.js')).Recorder();
      const progress = args.flag('quiet') ? undefined : new ProgressLine(process.stderr);
      const stop = watchForStop(timeLimit);
      try {
        const result = await solve({
          probe,
          signal: stop.signal,
          onProgress: progress?.update.bind(progress),
        }).finally(() => progress?.clear());
        await deliver(() => writer(result, basename(file).replace(/(\.\w+)?(\.gz)?$/i, '')));
        result.warnings.forEach(warn);
        if (!result.converged)
          say(
            `${stop.cause() ?? 'stopped'}; the result is the estimate so far, short of the accuracy asked for`,
          );
        if (probe) {
          const { runPage } = await import('../report/of-run.js');
          await writePage(
            await runPage(basename(file), model, result, probe, { ...settings, signal: stop.signal }),
          );
        }
        return { result, code: result.converged ? EXIT.done : EXIT.unfinished };
      } finally {
        stop.release();
      }
    },
  };
}

export async function openJob(args: Arguments, input?: Input): Promise<Job> {
  const { source, runOn } = input ?? (await openInput(args));
  const { file } = source;
  const structure = await structureIn(source);
  const masters = chooseMasters(args.all('masters'), structure, file);
  const located = async (error: unknown): Promise<never> => {
    throw await inFile(error, structure, file);
  };
  return {
    file,
    structure,
    masters,
    run: (solve, writer, settings) =>
      runOn(structure)((watch) => solve({ ...watch, masters }).catch(located), writer, settings),
  };
}
