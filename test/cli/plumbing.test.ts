import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { splitNames } from '../../src/cli/masters.js';
import { ProgressLine } from '../../src/cli/progress.js';
import { watchForStop } from '../../src/cli/stop.js';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllEnvs();
});

test.each([
  ['a,b', [], ['a', 'b']],
  [' a , b,', [], ['a', 'b']],
  ['a,b,c', ['a,b'], ['a,b', 'c']],
  ['x,a,b,c', ['a,b', 'a,b,c'], ['x', 'a,b,c']],
  [' a,b', [' a'], [' a', 'b']],
])('%j among %j names %j', (list, known, names) => {
  expect(splitNames(list, new Set(known))).toEqual(names);
});

function progressOver(seconds, terminal) {
  vi.stubEnv('TERM', 'xterm');
  const written = [];
  const line = new ProgressLine({ ...terminal, write: (text) => written.push(text) });
  for (let tick = 0; tick < 10 * seconds; tick++) {
    vi.advanceTimersByTime(100);
    line.update({ error: 0.0123, walks: 2.5e6, fraction: 0.25, secondsLeft: 180 });
  }
  line.clear();
  return written;
}

test('a log gets a few plain lines of progress', () => {
  expect(progressOver(1, {})).toEqual([]);
  expect(progressOver(60, {})).toEqual(
    Array(4).fill('25 % done, error 1.23 %, 3 min left, 2.5 million walks\n'),
  );
});

test('a terminal gets one line, cut to its width and erased at the end', () => {
  expect(progressOver(0.4, { isTTY: true, columns: 10 })).toEqual([
    '\r\x1b[K25 % done',
    '\r\x1b[K25 % done',
    '\r\x1b[K',
  ]);
});

test('Ctrl-C aborts, outlasts its own echo, and leaves the next one to end the process', () => {
  const listeners = process.listenerCount('SIGINT');
  const stop = watchForStop();
  process.listeners('SIGINT').at(-1)('SIGINT');
  expect([stop.signal.aborted, stop.cause()]).toEqual([true, 'interrupted']);
  expect(process.listenerCount('SIGINT')).toBe(listeners + 1);
  vi.advanceTimersByTime(300);
  expect(process.listenerCount('SIGINT')).toBe(listeners);
});
