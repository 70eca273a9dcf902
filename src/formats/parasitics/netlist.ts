// Capacitors between nodes, lumped by net once it is known whose each node is. SPEF and DSPF both come to this.
import type { Lumped, Value } from '../../compare/lumped.js';
import { plainName } from '../../layout/layout.js';
import { faultAt, lastLineOf, located, type Source } from '../input/source.js';
import { quote } from '../plain-text.js';

/** A stated total that misses the sum of its capacitors by more than this share is remarked on. */
const ROUNDING = 0.01;

/** In farads. No net has as much, so a larger total has lost its unit. */
const LARGEST = 1e-5;

/** In farads. Less is rounding, and an error relative to it would overflow. */
const SMALLEST = 1e-40;

export function nilIfTiny(farads: number): number {
  return Math.abs(farads) < SMALLEST ? 0 : farads;
}

interface Draft {
  readonly name: string;
  readonly line: number;
  readonly value: number;
  readonly sigmas: Map<string, number>;
  readonly capacitors: [from: string, to: string | undefined, farads: number][];
}

export class Netlist {
  divider = '/';
  delimiter = ':';
  busBits = '[]';
  /** Names of the ground. */
  readonly grounds = new Set(['0']);
  /** The net that is being read. */
  current?: Draft;
  private readonly nets = new Map<string, Draft>();
  private readonly owners = new Map<string, string>();

  /** From nodes and nets in lower case, where SPICE's rule holds that case does not matter. */
  private readonly folded?: Map<string, string>;

  constructor(
    private readonly source: Source,
    isSpice = false,
  ) {
    if (isSpice) this.folded = new Map();
  }

  begin(name: string, total: number, line: number): void {
    const fail = (cause: string): never => {
      throw faultAt(this.source.file, line, `the net ${quote(plainName(name, this))} ${cause}`);
    };
    if (this.nets.has(name)) fail('is listed twice');
    if (total < 0) fail('has a negative total');
    if (total > LARGEST) fail(`has ${total} F; give the value its unit, or check the file's`);
    const value = nilIfTiny(total);
    this.nets.set(name, (this.current = { name, line, value, sigmas: new Map(), capacitors: [] }));
    this.folded?.set(name.toLowerCase(), name);
  }

  /** Of the current net. With no second node, to the ground. */
  add(from: string, to: string | undefined, farads: number, line: number): void {
    if (Math.abs(farads) > LARGEST)
      throw faultAt(
        this.source.file,
        line,
        `a capacitor has ${farads} F; give the value its unit, or check the file's`,
      );
    this.current?.capacitors.push([from, to, nilIfTiny(farads)]);
  }

  /** Of the current net. */
  claim(node: string): void {
    if (!this.current) return;
    this.owners.set(node, this.current.name);
    this.folded?.set(node.toLowerCase(), this.current.name);
  }

  /** The sigma of the current net's coupling to another, or with its own name of its total. */
  doubt(net: string, sigma: number): void {
    this.current?.sigmas.set(net, sigma);
  }

  lumped(): Lumped {
    const { file, onWarning } = this.source;
    if (this.nets.size === 0)
      throw faultAt(file, lastLineOf(this.source), 'there are no nets in it; it may have been cut short');
    const listed = new Map<string, Map<string, Value>>(
      [...this.nets.keys()].map((name) => [name, new Map<string, Value>()]),
    );
    const sums = new Map<string, number>();
    const fold = (name: string): string => (this.folded ? name.toLowerCase() : name);
    const grounds = new Set([...this.grounds].map(fold));
    for (const { name, capacitors, sigmas } of this.nets.values()) {
      for (const [from, to, farads] of capacitors) {
        const [a, b] = [this.netOf(from), to === undefined ? undefined : this.netOf(to)];
        const other = a === name ? b : b === name ? a : b;
        sums.set(name, (sums.get(name) ?? 0) + farads);
        if (other === undefined || other === name || grounds.has(fold(other))) continue;
        const key = plainName(other, this);
        listed.get(name)?.set(key, {
          value: farads + (listed.get(name)?.get(key)?.value ?? 0),
          sigma: sigmas.get(other) ?? 0,
        });
      }
    }
    const odd = [...this.nets.values()].filter(
      ({ name, value }) => (sums.get(name) ?? 0) > value * (1 + ROUNDING) + 1e-20,
    );
    if (odd.length > 0)
      onWarning(
        located(
          file,
          odd[0].line,
          `the capacitors of ${quote(plainName(odd[0].name, this))} add up to more than its stated total, as in ${odd.length} nets in all; the stated totals are used`,
        ),
      );
    return new Map(
      [...this.nets.values()].map(({ name, value, sigmas }) => [
        plainName(name, this),
        { value, sigma: sigmas.get(name) ?? 0, couplings: listed.get(name) ?? new Map<string, Value>() },
      ]),
    );
  }

  /** A node that no net claims is a net's own name, or that and a number. */
  private netOf(node: string): string {
    const cut = node.lastIndexOf(this.delimiter);
    const net = this.owners.get(node) ?? (this.nets.has(node) || cut < 1 ? node : node.slice(0, cut));
    if (this.nets.has(net)) return net;
    return this.folded?.get(node.toLowerCase()) ?? this.folded?.get(net.toLowerCase()) ?? net;
  }
}
