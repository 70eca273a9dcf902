// The value of --frequencies: numbers and ranges, with commas between.
import { InputError } from '../../solvers/structure/errors.js';
import { toDigits } from '../../solvers/structure/numbers.js';
import { NUMERAL } from '../formats/input/numeral.js';
import { quote } from '../formats/plain-text.js';

/** A small m is left out: SPICE would read milli where most people mean mega. */
const FREQUENCY = new RegExp(String.raw`^(${NUMERAL})\s*([kKMgGT]|[mM][eE][gG])?([hH][zZ])?$`);
const POWERS: Readonly<Record<string, number>> = { '': 0, k: 3, m: 6, g: 9, t: 12 };
const MOST_POINTS = 10_000;

function fault(text: string, cause: string): InputError {
  return new InputError(`--frequencies: ${quote(text)} ${cause}`);
}

/** Fifteen digits drop the rounding that scaling leaves. */
function tidy(hertz: number): number {
  return toDigits(hertz, 15);
}

function readFrequency(text: string): number {
  const [, amount, prefix = ''] = FREQUENCY.exec(text) ?? [];
  if (amount === undefined || Number(amount) < 0)
    throw fault(text, 'is not a frequency; write it like 2.4e9, 2.4GHz or 100MHz');
  return tidy(Number(amount) * 10 ** POWERS[prefix.slice(0, 1).toLowerCase()]);
}

function readRange(text: string): number[] {
  const [first, last, points, spacing = 'log', ...rest] = text.split(':').map((field) => field.trim());
  const kind = spacing.toLowerCase();
  if (points === undefined || rest.length > 0 || !['log', 'lin'].includes(kind))
    throw fault(
      text,
      'is not a range; write first:last:points, like 1e8:1e10:21, and add :lin for even steps',
    );
  const [from, to, count] = [
    readFrequency(first),
    readFrequency(last),
    /^\d+$/.test(points) ? Number(points) : NaN,
  ];
  if (!(count >= 2 && count <= MOST_POINTS))
    throw fault(text, `must end in its number of points, from 2 to ${MOST_POINTS}`);
  if (kind === 'log' && from * to === 0)
    throw fault(text, 'is logarithmic, so it cannot reach 0; add :lin, or list 0 apart');
  return Array.from({ length: count }, (_, k) => {
    const share = k / (count - 1);
    return tidy(kind === 'lin' ? from + (to - from) * share : from * (to / from) ** share);
  });
}

/** In hertz, in the order given. Where two ranges share an end, it is kept once. */
export function readFrequencies(lists: readonly string[]): number[] {
  const entries = lists
    .flatMap((list) => list.split(','))
    .map((entry) => entry.trim())
    .filter((entry) => entry !== '');
  if (entries.length === 0) throw new InputError('--frequencies names no frequency');
  return [
    ...new Set(entries.flatMap((entry) => (entry.includes(':') ? readRange(entry) : [readFrequency(entry)]))),
  ];
}
