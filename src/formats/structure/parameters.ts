import { MAX_PARAMETER_CHAIN } from '../input/limits.js';
import { isNumeral } from '../input/numeral.js';
import { FieldError, type Path } from '../input/tree.js';
import { quote } from '../plain-text.js';
import { suggest } from '../suggest.js';
import { compileExpression, ValueError } from './expression.js';
import type { Quantity } from './schema.js';

const NAME = /^[\p{L}_][\p{L}\d_]*$/u;

/** Words that mathjs's parser takes for operators or constants. */
const RESERVED = /^(and|or|xor|not|mod|to|in|true|false|null|undefined|NaN|Infinity)$/;

/** A file's parameters, all evaluated, and the value of any quantity written with them. */
export class Parameters {
  private readonly definitions: ReadonlyMap<string, Quantity>;
  private readonly values = new Map<string, number>();
  /** By text: a generated file repeats few expressions many times. */
  private readonly results = new Map<string, number>();
  /** The parameters being evaluated, each waiting for the next. */
  private readonly waiting: string[] = [];

  constructor(definitions: Readonly<Record<string, Quantity>>) {
    this.definitions = new Map([['pi', Math.PI], ...Object.entries(definitions)]);
    for (const [name, definition] of this.definitions) {
      if (!NAME.test(name) || RESERVED.test(name)) {
        const rule = RESERVED.test(name)
          ? 'expressions reserve that word'
          : 'use letters, digits and "_", with no digit first';
        throw new FieldError(['parameters'], `${quote(name)} cannot name a parameter; ${rule}`, name);
      }
      this.resolve(name, definition);
    }
  }

  /** A finite number. `path` is where the quantity stands. */
  evaluate(quantity: Quantity, path: Path): number {
    if (typeof quantity === 'number') return quantity;
    try {
      const value = isNumeral(quantity) ? Number(quantity) : this.calculate(quantity.trim());
      if (!Number.isFinite(value)) throw new ValueError(`the value is ${value}, not a finite number`);
      return value;
    } catch (error) {
      throw error instanceof ValueError
        ? new FieldError(path, `${quote(quantity)}: ${error.message}`)
        : error;
    }
  }

  private calculate(text: string): number {
    let result = this.results.get(text);
    if (result === undefined) {
      const { names, evaluate } = compileExpression(text);
      for (const name of names) {
        const definition = this.definitions.get(name);
        if (definition === undefined) {
          const known = [...this.definitions.keys()].filter((other) => other !== 'pi');
          throw new ValueError(`unknown parameter ${quote(name)}; ${suggest(name, known)}`);
        }
        this.resolve(name, definition);
      }
      result = evaluate(this.values);
      this.results.set(text, result);
    }
    return result;
  }

  private resolve(name: string, definition: Quantity): void {
    if (this.values.has(name)) return;
    const { waiting } = this;
    if (waiting.includes(name)) {
      const cycle = [...waiting.slice(waiting.indexOf(name)), name].join(' -> ');
      throw new ValueError(`${quote(name)} depends on itself, in the cycle ${cycle}`);
    }
    if (waiting.push(name) > MAX_PARAMETER_CHAIN) {
      throw new ValueError(
        `over ${MAX_PARAMETER_CHAIN} parameters wait on one another; define each before its use`,
      );
    }
    this.values.set(name, this.evaluate(definition, ['parameters', name]));
    waiting.pop();
  }
}
