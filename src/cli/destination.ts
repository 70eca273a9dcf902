// Where a result goes: standard output, or a file that appears whole or not at all.
import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError } from '../../solvers/structure/errors.js';
import { errorCode, errorReason } from '../formats/system-error.js';

/** Gives a text in pieces, as often as it is asked. */
type Text = () => Iterable<string>;

type Destination = (text: Text) => Promise<void>;

const CHUNK_LENGTH = 1 << 16;

function* chunks(text: Text): Generator<string> {
  let chunk = '';
  for (const piece of text()) {
    chunk += piece;
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = '';
  }
  yield chunk;
}

async function standardOutput(text: Text): Promise<void> {
  for (const chunk of chunks(text)) {
    const error = await new Promise((resolve) => process.stdout.write(chunk, resolve));
    // The reader, `head` perhaps, has all it wants.
    if (errorCode(error) === 'EPIPE') return;
    if (error) throw new InputError(`cannot write to standard output: ${errorReason(error)}`);
  }
}

function writeTo(path: string, flags: string, text: Text, finish?: (descriptor: number) => void): void {
  const descriptor = openSync(path, flags);
  try {
    for (const chunk of chunks(text)) writeFileSync(descriptor, chunk);
    finish?.(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

function draftOf(path: string): string {
  return join(dirname(path), `.greenwalk-${process.pid}-${Date.now().toString(36)}.tmp`);
}

function replace(path: string, text: Text, old: Stats | undefined): void {
  const draft = draftOf(path);
  try {
    writeTo(draft, 'wx', text, (descriptor) => {
      if (old) fchmodSync(descriptor, old.mode);
      fsyncSync(descriptor);
    });
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
}

/** Throws if the file cannot be written, and otherwise returns the way to write it. */
function prepare(file: string, input?: string): (text: Text) => void {
  const old = statSync(file, { throwIfNoEntry: false });
  if (old?.isDirectory() || /[/\\]$/.test(file)) throw new Error('it is a folder; name a file');
  if (old) accessSync(file, constants.W_OK);
  // A pipe or a device cannot be swapped for another file.
  if (old && !old.isFile()) return (text) => writeTo(file, 'w', text);
  const source = input === undefined ? undefined : statSync(input, { throwIfNoEntry: false });
  if (old && old.ino === source?.ino && old.dev === source.dev) throw new Error('it is the input file');
  const path = old ? realpathSync(file) : file;
  // Permissions alone do not show a read-only disk; only trying does.
  const trial = draftOf(path);
  closeSync(openSync(trial, 'wx'));
  rmSync(trial);
  return (text) => replace(path, text, old);
}

function failure(file: string, error: unknown): string {
  return `${file}: cannot write the file: ${errorReason(error)}`;
}

function prepared(file: string, input?: string): (text: Text) => void {
  try {
    return prepare(file, input);
  } catch (error) {
    throw new InputError(failure(file, error));
  }
}

/** Refuses a file that cannot be written now, before any time goes into solving. */
export function openDestination(file: string | undefined, input: string): Destination {
  if (file === undefined || file === '-') return standardOutput;
  const write = prepared(file, input);
  return async (text) => {
    try {
      write(text);
    } catch (error) {
      if (errorCode(error) === 'EPIPE') return;
      if (errorCode(error) === undefined) throw error;
      await standardOutput(text);
      throw new InputError(`${failure(file, error)}; the result went to standard output instead`);
    }
  };
}

function failingWith(file: string, write: (text: Text) => void, advice: string): (text: Text) => void {
  return (text) => {
    try {
      write(text);
    } catch (error) {
      if (errorCode(error) === undefined) throw error;
      throw new InputError(failure(file, error) + advice);
    }
  };
}

/** The same for a result that its journal or shards still hold if it cannot be written. */
export function openFile(file: string, input: string): (text: Text) => void {
  const advice = '; once that is mended, the same command writes it without solving again';
  return failingWith(file, prepared(file, input), advice);
}

/** The same for a file that has no place on standard output. */
export function openExtra(file: string): (text: Text) => void {
  return failingWith(file, prepared(file), '');
}
