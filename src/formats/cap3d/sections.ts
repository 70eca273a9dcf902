// The syntax of RWCap's .cap3d: sections in XML-like tags, holding one statement a line.
import { MAX_NESTING } from '../input/limits.js';
import { faultAt, located, type Source } from '../input/source.js';
import { quote } from '../plain-text.js';
import { nearest } from '../suggest.js';

export interface Statement {
  readonly line: number;
  readonly text: string;
}

export interface Section {
  readonly tag: string;
  readonly line: number;
  readonly statements: Statement[];
}

/** The sections that each may hold. The file itself has the empty tag. */
const CHILDREN = new Map<string, readonly string[]>([
  ['', ['cap3d']],
  ['cap3d', ['window', 'plate_medium', 'medium', 'conductor', 'layer', 'parameter', 'task']],
  ['medium', ['block', 'poly']],
  ['conductor', ['block', 'poly']],
  ['poly', ['coord']],
  ['task', ['capacitance']],
]);

const KNOWN_TAGS = new Set([...CHILDREN.values()].flat());

/** Sections that hold nothing a field solver needs, and whatever is in them. */
const IGNORED = ['layer', 'parameter'];

const [LF, SPACE, LESS_THAN] = [0x0a, 0x20, 0x3c];
const TAG = /<(\/?)([a-z]\w*)[ \t]*>/iy;

/** The end of the line, a comment or one of the format's own tags. The `<3>` of a net `d<3>` is none. */
const STATEMENT_END = new RegExp(`\\n|[ \\t]//|</?(?:${[...KNOWN_TAGS].join('|')})>`, 'gi');

class SectionReader {
  private readonly open: Section[] = [];
  /** The outermost open section whose contents are passed over. */
  private skipped: Section | undefined;
  private readonly warned = new Set<string>();
  private started = false;

  constructor(
    private readonly source: Source,
    private readonly onSection: (section: Section) => void,
  ) {}

  enter(tag: string, line: number): void {
    const parent = this.open.at(-1);
    const section: Section = { tag, line, statements: [] };
    if (this.open.push(section) > MAX_NESTING)
      this.fail(line, `nesting is over the limit of ${MAX_NESTING} levels`);
    if (!parent && (tag !== 'cap3d' || this.started))
      this.fail(line, `<${tag}> lies outside the file's one <cap3d> section`);
    this.started = true;
    const allowed = CHILDREN.get(parent?.tag ?? '') ?? [];
    if (KNOWN_TAGS.has(tag) && parent && !allowed.includes(tag)) {
      this.fail(
        line,
        `<${tag}> cannot be inside the <${parent.tag}> of line ${parent.line}; is a tag missing?`,
      );
    }
    if (this.skipped) return;
    if (!allowed.includes(tag)) this.passOver(tag, line, allowed);
    if (!allowed.includes(tag) || IGNORED.includes(tag)) this.skipped = section;
  }

  leave(tag: string, line: number): void {
    const section = this.open.pop() ?? this.fail(line, `</${tag}> closes nothing`);
    if (section.tag !== tag)
      this.fail(line, `expected </${section.tag}>, to close line ${section.line}, not </${tag}>`);
    if (!this.skipped) this.onSection(section);
    if (this.skipped === section) this.skipped = undefined;
  }

  add(text: string, line: number): void {
    const section = this.open.at(-1) ?? this.fail(line, `${quote(text)} lies outside the <cap3d> section`);
    if (!this.skipped) section.statements.push({ line, text });
  }

  finish(line: number): void {
    const section = this.open.at(-1);
    if (section)
      this.fail(line, `the file ends inside the <${section.tag}> of line ${section.line}; is it cut off?`);
    if (!this.started) this.fail(line, 'the file has no <cap3d> section');
  }

  /** Other writers add sections of their own, but one that is nearly ours is a misspelling. */
  private passOver(tag: string, line: number, allowed: readonly string[]): void {
    const likely = nearest(tag, allowed);
    if (likely) this.fail(line, `unknown section <${tag}>; did you mean <${likely}>?`);
    if (this.warned.has(tag)) return;
    this.warned.add(tag);
    this.source.onWarning(located(this.source.file, line, `unknown section <${tag}> is ignored`));
  }

  private fail(line: number, message: string): never {
    throw faultAt(this.source.file, line, message);
  }
}

/** Hands over each section as it closes, so inner ones come first and none need be kept. */
export function readSections(source: Source, onSection: (section: Section) => void): void {
  const { text } = source;
  const reader = new SectionReader(source, onSection);
  let [line, lastLine] = [1, 1];
  for (let at = 0; at < text.length;) {
    const c = text.charCodeAt(at);
    if (c <= SPACE) {
      if (c === LF) line++;
      at++;
      continue;
    }
    lastLine = line;
    TAG.lastIndex = at;
    const tag = c === LESS_THAN ? TAG.exec(text) : null;
    if (tag) {
      if (tag[1]) reader.leave(tag[2].toLowerCase(), line);
      else reader.enter(tag[2].toLowerCase(), line);
      at = TAG.lastIndex;
    } else if (text.startsWith('//', at)) {
      const end = text.indexOf('\n', at);
      at = end < 0 ? text.length : end;
    } else {
      STATEMENT_END.lastIndex = at + 1;
      const end = STATEMENT_END.exec(text)?.index ?? text.length;
      const statement = text.slice(at, end).trim();
      if (statement) reader.add(statement, line);
      at = end;
    }
  }
  reader.finish(lastLine);
}
