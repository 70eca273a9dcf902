import { expect, test } from 'vitest';
import { Parameters } from '../../src/formats/structure/parameters.js';

const evaluate = (text) => new Parameters({ w: 2, e: '3', min: 'w + e', λ: 0.5 }).evaluate(text, []);

test.each([
  ['-w/2 + 3 * (e - 1)', 5],
  ['-w^2', -4],
  ['2^3^2', 512],
  ['min(min, 9, 7)', 5],
  ['sqrt(8 * w)', 4],
  ['4 * λ', 2],
  ['cos(pi)', -1],
  ['atan2(1, 1) * 4', Math.PI],
  ['floor(0.3 / 0.1)', 3],
  ['round(-2.5)', -3],
  ['mod(-1, 3)', 2],
  ['w +\n1', 3],
])('%j is %d', (text, value) => {
  expect(evaluate(text)).toBeCloseTo(value, 12);
});

test.each([
  '[1, 2]',
  '1:1e9',
  'w = 3',
  'f(x) = x',
  '"text"',
  'w.x',
  'w.x(1)',
  '5!',
  'w > 1',
  'w ? 1 : 2',
  '1; 2',
  'true',
  '1 + 5%',
  '{a: 1}',
  '',
])('%j is not scalar arithmetic', (text) => {
  expect(() => evaluate(text)).toThrow('only scalar arithmetic');
});

test.each([
  ['sum(ones(100000, 100000))', 'unknown function "sum"'],
  ['evaluate("1")', 'unknown function "evaluate"'],
  ['sqr(4)', 'did you mean "sqrt"?'],
  ['sqrt(4, 2)', 'sqrt takes 1 argument, not 2'],
  ['max()', '1 or more'],
  ['constructor', 'unknown parameter "constructor"'],
  ['W', 'did you mean "w"?'],
  ['140 nm', 'a number takes no unit'],
  ['1 / 0', 'Infinity, not a finite number'],
  ['sqrt(-1)', 'NaN, not a finite number'],
  ['3,9', 'with a point'],
  ['2 *', 'not a number or an expression'],
  ['('.repeat(5000), 'over the limit of 500 characters'],
])('%.30s is refused', (text, cause) => {
  expect(() => evaluate(text)).toThrow(cause);
});

test('the deepest expression within the limit fits the stack', () => {
  expect(evaluate(`${'('.repeat(249)}1${')'.repeat(249)}`)).toBe(1);
});

const chain = (length) => Array.from({ length }, (_, i) => [`p${i}`, i === 0 ? 0 : `p${i - 1} + 1`]);

test('parameters may come in any order', () => {
  expect(new Parameters(Object.fromEntries(chain(500).reverse())).evaluate('p499', [])).toBe(499);
  expect(new Parameters(Object.fromEntries(chain(5000))).evaluate('p4999', [])).toBe(4999);
});

test.each([
  [{ p: 'q', q: '2 * p' }, 'cycle p -> q -> p'],
  [{ unused: '1 / 0' }, 'not a finite number'],
  [{ 'm1-width': 1 }, 'cannot name a parameter'],
  [{ in: 1 }, 'reserve that word'],
  [Object.fromEntries(chain(5000).reverse()), 'define each before its use'],
])('bad parameters are refused (%#)', (definitions, cause) => {
  expect(() => new Parameters(definitions)).toThrow(cause);
});
