// The lines of FastCap's and FasterCap's list and panel files.
import type { Complex } from '../../../solvers/charge/complex.js';
import type { Point } from '../../../solvers/structure/vectors.js';
import { MAX_COORDINATE, overLimit } from '../input/limits.js';
import { isNumeral, NUMERAL } from '../input/numeral.js';
import { faultAt, lastLineOf, located, type Source } from '../input/source.js';
import { quote } from '../plain-text.js';

export interface Inclusion {
  /** A conductor, an interface, or a thin conductor on an interface. */
  readonly kind: 'C' | 'D' | 'B';
  readonly file: string;
  /** On the reference point's side, and on the other. */
  readonly near: Complex;
  readonly far: Complex;
  readonly offset: Point;
  readonly reference?: Point;
  /** The next conductor is in the same group. */
  readonly isJoined: boolean;
}

export type Statement = { readonly line: number } & (
  | Inclusion
  | {
      readonly kind: 'panel';
      readonly name: string;
      readonly corners: readonly Point[];
      readonly reference?: Point;
    }
  | { readonly kind: 'N'; readonly from: string; readonly to: string }
  | { readonly kind: 'G'; readonly name: string }
);

/** A file, or a part of one that stands for a file. */
export interface Section {
  readonly file: string;
  readonly statements: Statement[];
}

const CORNERS: Readonly<Record<string, number | undefined>> = { S: 2, T: 3, Q: 4 };
const PERMITTIVITY = new RegExp(String.raw`^\s+(${NUMERAL})(?:\s*([-+])\s*[jJ]\s*(${NUMERAL}))?(?=\s|$)`);
const COLOUR = /^0x[\da-f]+$/i;
const COMMENT = /^[*%#]/;

/** The text is that of an InputError, less its place. */
class Misfit extends Error {}

/** As many points as the words start with, and the words after them up to any comment, less a colour. */
function pointsIn(
  words: readonly string[],
  dimensions: number,
): { points: Point[]; numbers: number; rest: string[] } {
  const end = words.findIndex((word) => !isNumeral(word));
  const values = words.slice(0, end < 0 ? undefined : end).map(Number);
  const huge = values.find((value) => !(Math.abs(value) <= MAX_COORDINATE));
  if (huge !== undefined) throw new Misfit(overLimit(huge));
  const comment = words.findIndex((word, i) => i >= values.length && COMMENT.test(word));
  return {
    points: Array.from({ length: Math.floor(values.length / dimensions) }, (_, k) => [
      values[dimensions * k],
      values[dimensions * k + 1],
      dimensions === 3 ? values[3 * k + 2] : 0,
    ]),
    numbers: values.length,
    rest: words.slice(values.length, comment < 0 ? undefined : comment).filter((word) => !COLOUR.test(word)),
  };
}

function miscount(what: string, wanted: string, numbers: number, rest: readonly string[]): Misfit {
  return new Misfit(
    `${what} takes ${wanted}; found ${numbers}${rest.length > 0 ? `, then ${quote(rest[0])}` : ''}`,
  );
}

function inclusionOf(
  kind: Inclusion['kind'],
  text: string,
  dimensions: number,
): Inclusion & { rest: string[] } {
  const [whole, quoted, plain] = /^\S+\s+(?:"([^"]+)"|(\S+))/.exec(text) ?? [];
  if (!whole) throw new Misfit(`${kind} needs the name of a file`);
  let left = text.slice(whole.length);
  const media = (kind === 'C' ? [0] : [0, 1]).map((): Complex => {
    const [found, real, sign, imaginary = '0'] = PERMITTIVITY.exec(left) ?? [];
    if (!found)
      throw new Misfit(
        `${kind} needs ${kind === 'C' ? 'a permittivity' : 'two permittivities'} after the file's name, such as 3.9 or 3.9-j0.02`,
      );
    if (!(Number(real) > 0 && Number.isFinite(Number(real) + Number(imaginary))))
      throw new Misfit(`a permittivity must be above 0; found ${found.trim()}`);
    left = left.slice(found.length);
    return [Number(real), (sign === '-' ? -1 : 1) * Number(imaginary) || 0];
  });
  const { points, numbers, rest } = pointsIn(left.split(/\s+/).filter(Boolean), dimensions);
  if (numbers !== media.length * dimensions)
    throw miscount(
      `in ${dimensions}-D${dimensions === 2 ? '' : ' (a cross-section has "2D" in its first line)'}, ${kind}`,
      `${media.length * dimensions} numbers after its permittivity`,
      numbers,
      rest,
    );
  const isSign = (word: string): boolean => ({ C: /^\+$/, D: /^-$/, B: /^[-+]{1,2}$/ })[kind].test(word);
  const signs = rest.filter(isSign).join('');
  const [near, far = near] = signs.includes('-') ? media.toReversed() : media;
  return {
    kind,
    file: quoted ?? plain,
    near,
    far,
    offset: points[0],
    reference: points.at(1),
    isJoined: signs.includes('+'),
    rest: rest.filter((word) => !isSign(word)),
  };
}

/** Nothing for a line that is no statement. `rest` is what it has no use for. */
function statementOf(
  text: string,
  line: number,
  dimensions: number,
): (Statement & { rest: readonly string[] }) | undefined {
  const [key, ...words] = text.split(/\s+/);
  const letter = key.toUpperCase();
  const count = CORNERS[letter.length === 1 ? letter : ''];
  if (count !== undefined) {
    if ((count === 2) !== (dimensions === 2))
      throw new Misfit(
        dimensions === 2
          ? `${letter} is a 3-D panel, but "2D" in the first line of the root file makes this a cross-section`
          : 'S is a segment of a cross-section; put "2D" in the first line of the root file',
      );
    const { points, numbers, rest } = pointsIn(words.slice(1), dimensions);
    if (numbers !== count * dimensions && numbers !== (count + 1) * dimensions)
      throw miscount(
        letter,
        `a name and ${count * dimensions} numbers, or ${(count + 1) * dimensions} with a reference point`,
        numbers,
        rest,
      );
    return {
      kind: 'panel',
      line,
      name: words[0],
      corners: points.slice(0, count),
      reference: points.at(count),
      rest,
    };
  }
  if (letter === 'C' || letter === 'D' || letter === 'B')
    return { ...inclusionOf(letter, text, dimensions), line };
  if (letter === 'N' && words.length >= 2)
    return { kind: 'N', line, from: words[0], to: words[1], rest: pointsIn(words.slice(2), 1).rest };
  if (letter === 'G' && words.length >= 1)
    return { kind: 'G', line, name: words[0], rest: pointsIn(words.slice(1), 1).rest };
  if (letter === 'N' || letter === 'G')
    throw new Misfit(letter === 'N' ? 'N takes an old name and a new one' : "G takes a group's name");
  if (words.filter(isNumeral).length < 3) return undefined;
  throw new Misfit(
    `${quote(key)} starts no statement; they are C, D, B, G, N, Q, T and S${isNumeral(key) ? ". PATRAN's neutral format is not read" : ''}`,
  );
}

/** A file's own statements. Those between `File NAME` and `End` go to `embedded`. */
export function readSections(source: Source, dimensions: number, embedded: Map<string, Section>): Section {
  const { file, text, onWarning } = source;
  const own: Section = { file, statements: [] };
  const ignored: string[] = [];
  let section = own;
  let hasEnds = false;
  text.split('\n').forEach((written, index) => {
    const [content, line] = [written.trim(), index + 1];
    if (content === '' || COMMENT.test(content) || content[0] === '0') return;
    const [, name] = /^f(?:ile)?\s+"?(.+?)"?$/i.exec(content) ?? [];
    if (name) {
      if (embedded.has(name))
        throw faultAt(file, line, `there is already a section for the file ${quote(name)}`);
      return void embedded.set(name, (section = { file, statements: [] }));
    }
    if (/^e(nd)?(\s|$)/i.test(content)) {
      hasEnds ||= section !== own;
      return void (section = own);
    }
    try {
      const statement = statementOf(content, line, dimensions);
      if (statement) section.statements.push(statement);
      if (statement ? statement.rest.length > 0 : line > 1)
        ignored.push(
          located(
            file,
            line,
            statement
              ? `${quote(statement.rest.join(' '))} after the statement is ignored`
              : 'this line is no statement, and is ignored; a comment starts with *',
          ),
        );
    } catch (cause) {
      if (!(cause instanceof Misfit)) throw cause;
      // A title may begin like a statement, but has no run of numbers.
      if (line > 1 || /^[a-z]\s+\S+(\s+[-+]?\.?\d\S*){2}/i.test(content))
        throw faultAt(file, line, cause.message);
    }
  });
  if (hasEnds && section !== own)
    onWarning(
      located(
        file,
        lastLineOf(source),
        'the last section has no End, as others do; the file may have been cut short',
      ),
    );
  if (ignored.length > 0)
    onWarning(ignored.length > 1 ? `${ignored[0]} (and so for ${ignored.length - 1} more)` : ignored[0]);
  return own;
}
