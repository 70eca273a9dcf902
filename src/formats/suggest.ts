import { distance } from 'fastest-levenshtein';
import { printable, quote } from './plain-text.js';

const MOST_LISTED = 10;

/** The known word that `word` is most likely a misspelling of. */
export function nearest(word: string, known: readonly string[]): string | undefined {
  const typed = word.toLowerCase();
  // Two edits cover a pair of swapped letters, but would turn one very short word into any other.
  let fewest = Math.min(typed.length, Math.max(3, typed.length / 3 + 1), typed.length < 4 ? 2 : Infinity);
  let best: string | undefined;
  for (const candidate of known) {
    if (Math.abs(candidate.length - typed.length) >= fewest) continue;
    const edits = distance(typed, candidate.toLowerCase());
    if (edits < fewest) [fewest, best] = [edits, candidate];
  }
  return best;
}

/** Whether one letter is wrong, missing or extra, or two neighbours are swapped. */
export function isSlipFor(word: string, known: string): boolean {
  const at = [...word].findIndex((letter, i) => letter !== known[i]);
  const swapped = word.slice(0, at) + word.charAt(at + 1) + word.charAt(at) + word.slice(at + 2);
  return distance(word, known) === 1 || (at >= 0 && swapped === known);
}

/** The end of a message about an unknown word: the likely one, else the choices. */
export function suggest(word: string, known: readonly string[]): string {
  const likely = nearest(word, known);
  if (likely !== undefined) return `did you mean ${quote(likely)}?`;
  if (known.length === 0) return 'none is defined';
  const more = known.length > MOST_LISTED ? ` and ${known.length - MOST_LISTED} more` : '';
  return `choose from ${known.slice(0, MOST_LISTED).map(printable).join(', ')}${more}`;
}
