// A FastCap or FasterCap list, with all the files that it names, as panels.
import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join } from 'node:path';
import { isSame } from '../../../solvers/charge/complex.js';
import { INTERFACE, type Panel, type PanelModel } from '../../../solvers/charge/panels.js';
import { areaVector } from '../../../solvers/charge/surface/facets.js';
import { InputError } from '../../../solvers/structure/errors.js';
import { cross, dot, minus, norm, plus, type Point } from '../../../solvers/structure/vectors.js';
import { MAX_NESTING, MAX_PANELS } from '../input/limits.js';
import { faultAt, lastLineOf, located, type Source } from '../input/source.js';
import { readSource } from '../input/text.js';
import { printable, quote } from '../plain-text.js';
import { type Dialect, type Group, Roster } from './names.js';
import { type Inclusion, readSections, type Section, type Statement } from './statements.js';

export interface PanelFile extends PanelModel {
  /** The conductors as the dialect's own program names them. */
  readonly fullNames: readonly string[];
}

export interface PanelOptions {
  /** Lengths in a metre. */
  readonly perMetre?: number;
  /** Default: FastCap's if the root file has a statement that only it knows. */
  readonly dialect?: Dialect;
  /** Where the files named are looked for, before the folder of the file that names them. Default: the root file's. */
  readonly folder?: string;
  /** Panel files that come before the root file, each as a group of its own in vacuum. */
  readonly ahead?: readonly string[];
}

export class MissingFile extends InputError {}

/** What a section's panels become. */
interface Scope extends Pick<Inclusion, 'kind' | 'near' | 'far' | 'offset' | 'reference'> {
  readonly group: Group;
  /** The sections that led here, this one last. */
  readonly chain: readonly Section[];
}

/** Lists from Windows have backslashes, and names in any letter case. */
function findFile(name: string, folders: readonly string[]): string | undefined {
  const paths = folders.flatMap((folder) =>
    [name, name.replaceAll('\\', '/')].map((each) => (isAbsolute(each) ? each : join(folder, each))),
  );
  const alike = (path: string): string[] => {
    try {
      return readdirSync(dirname(path)).flatMap((other) =>
        other.toLowerCase() === basename(path).toLowerCase() ? [join(dirname(path), other)] : [],
      );
    } catch {
      return [];
    }
  };
  return paths.find(existsSync) ?? paths.map(alike).find(({ length }) => length === 1)?.[0];
}

class Expansion {
  readonly panels: Panel[] = [];
  readonly places: (readonly [file: string, line: number])[] = [];
  readonly roster = new Roster();
  private readonly embedded = new Map<string, Section>();
  private readonly files = new Map<string, Section>();
  private readonly dimensions: 2 | 3;
  private dialect?: Dialect;
  private visited = 0;

  constructor(
    private readonly root: Source,
    private readonly options: PanelOptions,
  ) {
    this.dimensions = options.dialect !== 'fastcap' && /2d/i.test(root.text.split('\n', 1)[0]) ? 2 : 3;
  }

  async run(): Promise<2 | 3> {
    const section = readSections(this.root, this.dimensions, this.embedded);
    if (existsSync(this.root.file)) this.files.set(realpathSync(this.root.file), section);
    this.dialect =
      this.options.dialect ??
      (section.statements.some(({ kind }) => kind === 'G' || kind === 'B') ? 'fastcap' : 'fastercap');
    const { ahead = [] } = this.options;
    const sections = [];
    for (const file of ahead)
      sections.push(
        readSections(await readSource(file, this.root.onWarning), this.dimensions, this.embedded),
      );
    for (const [k, each] of [...sections, section].entries()) {
      const group = { prefix: '', label: this.dialect === 'fastcap' ? `GROUP${k + 1}` : undefined };
      await this.expand(
        each,
        { kind: 'C', near: [1, 0], far: [1, 0], offset: [0, 0, 0], group, chain: [each] },
        k + 1,
      );
    }
    return this.dimensions;
  }

  /** `count` is the number of its first group. */
  private async expand({ file, statements }: Section, scope: Scope, count = 1): Promise<void> {
    const isFastCap = this.dialect === 'fastcap' && scope.chain.length === 1;
    let label: string | undefined;
    for (const statement of statements) {
      if (++this.visited > MAX_PANELS)
        throw faultAt(
          file,
          statement.line,
          `the model is over the limit of ${MAX_PANELS} statements, counting each use of a file`,
        );
      if (statement.kind === 'panel') this.add(file, statement, scope);
      else if (statement.kind === 'G') label = statement.name;
      else if (statement.kind === 'N') {
        if (scope.kind !== 'D' && !this.roster.rename(scope.group, statement.from, statement.to))
          this.root.onWarning(
            located(
              file,
              statement.line,
              `no conductor ${quote(statement.from)} has come before this in its group, so none is renamed`,
            ),
          );
      } else {
        const { kind, offset, reference, isJoined } = statement;
        const inner = await this.sectionFor(file, statement, scope.chain);
        const before = this.panels.length;
        await this.expand(inner, {
          ...statement,
          offset: plus(scope.offset, 1, offset),
          reference: reference && plus(scope.offset, 1, reference),
          group: {
            prefix: `${scope.group.prefix || 'g'}${count}_`,
            label: label ?? (isFastCap ? `GROUP${count}` : undefined),
          },
          chain: [...scope.chain, inner],
        });
        if (this.panels.length === before)
          this.root.onWarning(located(file, statement.line, `${quote(statement.file)} adds no panel`));
        if (kind === 'D' ? isFastCap : !isJoined) [count, label] = [count + 1, undefined];
      }
    }
  }

  private async sectionFor(
    file: string,
    statement: Statement & Inclusion,
    chain: readonly Section[],
  ): Promise<Section> {
    let section = this.embedded.get(statement.file);
    if (!section) {
      const path = findFile(statement.file, [this.options.folder ?? dirname(this.root.file), dirname(file)]);
      if (path === undefined)
        throw new MissingFile(
          located(
            file,
            statement.line,
            `there is no file ${quote(statement.file)}, and no section of that name`,
          ),
        );
      section =
        this.files.get(realpathSync(path)) ??
        readSections(await readSource(path, this.root.onWarning), this.dimensions, this.embedded);
      this.files.set(realpathSync(path), section);
    }
    if (chain.includes(section))
      throw faultAt(file, statement.line, `${quote(statement.file)} includes itself`);
    if (chain.length > MAX_NESTING)
      throw faultAt(file, statement.line, `files are nested more than ${MAX_NESTING} deep`);
    return section;
  }

  private add(
    file: string,
    statement: Statement & { kind: 'panel' },
    { kind, near, far, offset, group, ...scope }: Scope,
  ): void {
    const corners = statement.corners.map((p) => plus(p, 1, offset));
    const reference = statement.reference ? plus(statement.reference, 1, offset) : scope.reference;
    let isFacing = true;
    if (reference && !isSame(near, far)) {
      const normal: Point =
        corners.length === 2 ? cross(minus(corners[1], corners[0]), [0, 0, 1]) : areaVector(corners);
      const toward = minus(reference, corners[0]);
      const reach = norm(toward) + norm(minus(corners[1], corners[0]));
      if (
        Math.abs(dot(normal, toward)) < 1e-12 * norm(normal) * reach &&
        norm(normal) > 1e-12 * reach ** (corners.length > 2 ? 2 : 1)
      )
        throw faultAt(
          file,
          statement.line,
          "the reference point is in this panel's plane, so it tells neither side; move it, or give the panel one of its own",
        );
      isFacing = dot(normal, toward) > 0;
    }
    const { perMetre = 1 } = this.options;
    this.panels.push({
      corners: corners.map((p) => p.map((x) => x / perMetre)),
      conductor: kind === 'D' ? INTERFACE : this.roster.enrol(group, statement.name),
      front: isFacing ? near : far,
      back: isFacing ? far : near,
      origin: this.places.push([file, statement.line]) - 1,
    });
  }
}

export async function readPanels(source: Source, options: PanelOptions = {}): Promise<PanelFile> {
  const expansion = new Expansion(source, options);
  const dimensions = await expansion.run();
  const { panels, places, roster } = expansion;
  const { numbers, full, short } = roster.settle();
  if (short.length === 0) throw faultAt(source.file, lastLineOf(source), "there is no conductor's panel");
  return {
    dimensions,
    conductors: short,
    fullNames: full,
    panels: panels.map((panel) =>
      panel.conductor === INTERFACE || numbers[panel.conductor] === panel.conductor
        ? panel
        : { ...panel, conductor: numbers[panel.conductor] },
    ),
    placeOf: (origin) => printable(places[origin].join(':')),
  };
}
