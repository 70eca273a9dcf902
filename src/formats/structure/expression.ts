// Scalar arithmetic. mathjs parses the text; only the nodes listed here can become part of a formula,
// so an expression cannot build a matrix, assign, or reach anything else in mathjs.
import type { MathNode } from 'mathjs';
import { toDigits } from '../../../solvers/structure/numbers.js';
import { MAX_EXPRESSION_LENGTH } from '../input/limits.js';
import { quote } from '../plain-text.js';
import { suggest } from '../suggest.js';
import { mathjs } from './mathjs.js';

/** A fault in one value. The caller knows where it stands. */
export class ValueError extends Error {}

type Formula = (values: ReadonlyMap<string, number>) => number;

interface Expression {
  /** The names that `evaluate` needs values for. */
  readonly names: ReadonlySet<string>;
  readonly evaluate: Formula;
}

/** Takes as many arguments as it declares, or any number from one up if it declares none. */
type Operation = (...operands: number[]) => number;

const modulo: Operation = (x, y) => x - y * Math.floor(x / y);

/** By mathjs's name for the operator. */
const OPERATORS = new Map<string, Operation>([
  ['add', (x, y) => x + y],
  ['subtract', (x, y) => x - y],
  ['multiply', (x, y) => x * y],
  ['divide', (x, y) => x / y],
  ['mod', modulo],
  ['pow', Math.pow],
  ['unaryMinus', (x) => -x],
  ['unaryPlus', (x) => x],
]);

/** Drops the last bits, so that floor(0.3 / 0.1) is 3. */
const tidy = (x: number): number => toDigits(x, 15);

const OF_ONE_NUMBER = ['abs', 'sign', 'sqrt', 'cbrt', 'exp', 'log', 'log2', 'log10'] as const;
const TRIGONOMETRY = ['sin', 'cos', 'tan', 'asin', 'acos', 'atan'] as const;

const FUNCTIONS = new Map<string, Operation>([
  ['min', (...xs) => Math.min(...xs)],
  ['max', (...xs) => Math.max(...xs)],
  ['floor', (x) => Math.floor(tidy(x))],
  ['ceil', (x) => Math.ceil(tidy(x))],
  ['round', (x) => Math.sign(x) * Math.round(Math.abs(tidy(x)))],
  ...[...OF_ONE_NUMBER, ...TRIGONOMETRY].map((name): [string, Operation] => [name, (x) => Math[name](x)]),
  ['atan2', Math.atan2],
  ['hypot', (...xs) => Math.hypot(...xs)],
  ['pow', Math.pow],
  ['mod', modulo],
]);

function lookUp(name: string, argumentCount: number): Operation {
  const operation = FUNCTIONS.get(name);
  if (!operation)
    throw new ValueError(`unknown function ${quote(name)}; ${suggest(name, [...FUNCTIONS.keys()])}`);
  const { length } = operation;
  if (length === 0 ? argumentCount > 0 : argumentCount === length) return operation;
  throw new ValueError(
    `${name} takes ${length || '1 or more'} argument${length === 1 ? '' : 's'}, not ${argumentCount}`,
  );
}

function toFormula(node: MathNode, names: Set<string>): Formula {
  const math = mathjs();
  const apply = (operation: Operation, operands: MathNode[]): Formula => {
    const formulas = operands.map((operand) => toFormula(operand, names));
    return (values) => operation(...formulas.map((formula) => formula(values)));
  };
  if (math.isParenthesisNode(node)) return toFormula(node.content, names);
  if (math.isConstantNode(node)) {
    const value: unknown = node.value;
    if (typeof value === 'number') return () => value;
  } else if (math.isSymbolNode(node)) {
    names.add(node.name);
    return (values) => values.get(node.name) ?? NaN;
  } else if (math.isFunctionNode(node) && math.isSymbolNode(node.fn)) {
    return apply(lookUp(node.fn.name, node.args.length), node.args);
  } else if (math.isOperatorNode(node)) {
    if (node.implicit) {
      throw new ValueError(
        'a product needs "*", and a number takes no unit: lengths are in the file\'s "units"',
      );
    }
    const operation = OPERATORS.get(node.fn);
    if (operation && !('isPercentage' in node && node.isPercentage)) return apply(operation, node.args);
  }
  throw new ValueError('only scalar arithmetic is allowed: numbers, parameters, + - * / ^ and functions');
}

function parse(text: string): MathNode {
  try {
    return mathjs().parse(text);
  } catch (error) {
    if (/^[-+]?\d+,\d+$/.test(text)) throw new ValueError('write decimals with a point, not a comma');
    throw new ValueError(
      `not a number or an expression${error instanceof Error ? `: ${error.message}` : ''}`,
    );
  }
}

/** Checks the whole text, and evaluates none of it. */
export function compileExpression(text: string): Expression {
  if (text.length > MAX_EXPRESSION_LENGTH) {
    throw new ValueError(`over the limit of ${MAX_EXPRESSION_LENGTH} characters; split it into parameters`);
  }
  const names = new Set<string>();
  // Pasted from a document, a minus is often U+2212; a folded YAML scalar has line breaks.
  const plain = text.replaceAll('\u2212', '-').replace(/\s/g, ' ');
  return { names, evaluate: toFormula(parse(plain), names) };
}
