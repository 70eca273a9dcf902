// `view` and `--report` as a user runs them: what is refused, and what each page holds.
import { linkSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { save, scratch, WIRES } from '../formats/fixtures.js';
import * as gds from '../support/gds.js';
import { def, LEF, MAP } from '../support/layouts.js';
import { json, run, succeed, TWO_METALS } from '../support/process.js';
import { cardOf, dataOf, textOf } from './pages.js';

const DESIGN = def({
  PINS: [
    ['p', 'a', 0, 0],
    ['q', 'a', 9000, 0],
    ['r', 'b', 0, 600],
    ['s', 'b', 9000, 600],
  ].map(
    ([pin, net, x, y], k) =>
      `${pin} + NET ${net} + DIRECTION ${k % 2 ? 'OUTPUT' : 'INPUT'} + LAYER M1 ( -100 -100 ) ( 100 100 ) + PLACED ( ${x} ${y} ) N`,
  ),
  NETS: [
    'a ( PIN p ) ( PIN q ) + ROUTED M1 ( 0 0 ) ( 9000 * )',
    'b ( PIN r ) ( PIN s ) + ROUTED M1 ( 0 600 ) ( 9000 * )',
  ],
});
const NETS = ['nets', 'top.def', '--lef', 'top.lef', '--tech', 'tech.itf', '--accuracy', '0.05', '--quiet'];
const stored = (file) => JSON.parse(textOf(file));

async function viewed(...args) {
  succeed('view', ...args, '--output', 'view.html');
  return dataOf('view.html');
}

beforeAll(() => {
  save('wires.yaml', WIRES);
  save('tech.itf', TWO_METALS);
  save('top.def', DESIGN);
  save('top.lef', LEF);
  save('wires.html', WIRES);
  symlinkSync('wires.yaml', join(scratch, 'link.html'));
  linkSync(join(scratch, 'top.lef'), join(scratch, 'lef.html'));
});

describe('what is refused, with nothing written', () => {
  it.each([
    [['capacitance', 'wires.yaml', '--report', 'wires.yaml'], /ends in \.html/],
    [['capacitance', 'wires.yaml', '--report', 'link.html'], /it is an input file/],
    [['capacitance', 'wires.yaml', '--report', 'a.html', '--output', './a.html'], /two outputs/],
    [['capacitance', 'wires.yaml', '--report', 'absent/a.html'], /absent\/a.html: cannot write/],
    [[...NETS, '--report', 'lef.html'], /it is an input file/],
    [[...NETS, '--report', 'a.html', '--shard', '1/2', '--output', 'a.json'], /no effect on a shard/],
    [['view', 'wires.html', '--output', 'wires.html'], /it is an input file/],
    [['view', 'wires.yaml'], /--output must name the page/],
    [['view', 'absent.yaml', '--output', 'a.html'], /absent.yaml: cannot read/],
    [['view', 'wires.yaml', '--output', 'a.html', '--units', 'um'], /--units would have no effect/],
    [['view', 'top.def', '--output', 'a.html'], /give its process with --tech/],
    [['view', 'top.lef', '--output', 'a.html'], /goes with a DEF/],
  ])('%j', (args, message) => {
    const before = readdirSync(scratch);
    const { status, stdout, stderr } = run(...args);
    expect([status, stdout]).toEqual([2, '']);
    expect(stderr).toMatch(message);
    expect(readdirSync(scratch)).toEqual(before);
    expect([textOf('wires.yaml'), textOf('wires.html'), textOf('top.lef')]).toEqual([WIRES, WIRES, LEF]);
  });

  const result = {
    format: 1,
    kind: 'capacitance',
    unit: 'F',
    solver: 'bem',
    conductors: ['a', 'b'],
    masters: ['a'],
    error: [0],
  };
  it.each([
    [JSON.stringify({ ...result, matrix: [[1]] }), /does not fit/],
    [JSON.stringify({ ...result, matrix: [[1, 'x']] }), /damaged at matrix.0.1/],
    [JSON.stringify({ ...result, kind: 'check' }), /no picture of "check"/],
    [JSON.stringify(result).slice(0, -5), /cut short/],
  ])('%s', (text, message) => {
    const { status, stderr } = run('view', save('bad.json', text), '--output', 'a.html');
    expect(status).toBe(2);
    expect(stderr).toMatch(message);
  });
});

describe('what a page holds', () => {
  it('the matrix and convergence of walks, and the same matrix from the stored result', async () => {
    const words = ['capacitance', 'wires.yaml', '--solver', 'frw', '--accuracy', '0.01', '--quiet'];
    succeed(...words, '--output', 'c.json', '--report', 'c.html');
    const [result, page] = [stored('c.json'), await dataOf('c.html')];
    expect(json(...words)).toEqual(result);
    const [map] = cardOf(page, 'Capacitance matrix').figures;
    expect([map.values, map.errors]).toEqual(
      [result.matrix, result.sigma].map((rows) => Float32Array.from(rows.flat())),
    );
    const [{ x, y }] = cardOf(page, 'Convergence').figures[0].series;
    expect([x.at(-1), y.at(-1)]).toEqual([result.stats.walks, Math.max(...result.error)]);
    expect((await viewed('c.json')).cards).toEqual([cardOf(page, 'Capacitance matrix')]);
  });

  it('a sweep', async () => {
    const file = resolve('golden/lossy-slab.json');
    succeed('substrate', file, '--frequencies', '1e10,0,1e8', '--output', 'y.json', '--report', 'y.html');
    const [{ imag }, page] = [stored('y.json'), await dataOf('y.html')];
    const card = cardOf(page, 'Admittance against frequency');
    const own = card.figures
      .find(({ keys }) => keys[1] === 'C')
      .series.find(({ name }) => name.endsWith('(own)'));
    expect(own.x).toEqual([1e8, 1e10]);
    expect(own.y).toEqual([imag[2][0][0] / (2 * Math.PI * 1e8), imag[0][0][0] / (2 * Math.PI * 1e10)]);
    expect(cardOf(await viewed('y.json'), card.title)).toEqual(card);
  });

  it('a stack, from the command, its JSON or its name', async () => {
    succeed('stack', 'sky130', '--output', 's.json', '--report', 's.html');
    const page = await dataOf('s.html');
    const tops = ({ conductors }) => conductors.map(({ top }) => top);
    expect(tops(page.cards[0].figures[0])).toEqual(tops(stored('s.json')));
    for (const file of ['s.json', 'sky130']) expect(await viewed(file)).toEqual(page);
  });

  it("a library's curves, its check, and an estimate's congestion", async () => {
    succeed(
      'library',
      'build',
      'tech.itf',
      '--only=2d',
      '--accuracy=0.02',
      '--output=l.json',
      '--report=l.html',
    );
    const page = await dataOf('l.html');
    const { keys, series } = page.cards[0].figures[0];
    expect(keys).toEqual(['M1', 'over substrate', 'total']);
    const { total } = json('library', 'query', 'l.json', '--layer=M1', '--width=0.2', '--spacing=0.25');
    expect(series[0].y[0] / total).toBeCloseTo(1, 6);
    expect(await viewed('l.json')).toEqual(page);

    const { checked } = json('library', 'check', 'l.json', '--tolerance=0.1', '--report=k.html');
    expect(cardOf(await dataOf('k.html'), 'The worst values').figures[0].rows).toHaveLength(checked);

    const files = ['--output=p.json', '--congestion=p.csv', '--report=p.html'];
    succeed('preroute', 'top.def', '--lef=top.lef', '--library=l.json', '--tile=2', ...files);
    const estimate = await dataOf('p.html');
    const map = cardOf(estimate, 'Congestion').figures.find((figure) => figure.keys[0] === 'M1');
    const lines = textOf('p.csv')
      .split(/\r?\n/)
      .filter((line) => /^"?M1\b/.test(line));
    expect(Math.max(...map.demand)).toBeGreaterThan(0);
    expect([...map.demand]).toEqual(lines.map((line) => expect.closeTo(Number(line.split(',')[6]), 2)));
    expect(estimate.warnings.join()).toMatch(/no --liberty/);
    const slowest = (data) => cardOf(data, 'The slowest nets').figures;
    expect(slowest(await viewed('p.json'))).toEqual(slowest(estimate));
  });

  it("a layout's nets, and their comparison", async () => {
    succeed(...NETS, '--output', 'n.json', '--report', 'n.html');
    const [result, page] = [stored('n.json'), await dataOf('n.html')];
    const [map] = cardOf(page, 'Capacitance matrix').figures;
    const { total, couplings, ground } = result.nets.find(({ name }) => name === map.rows[0]);
    expect(map.values.slice(0, 3)).toEqual(Float32Array.of(total, -couplings[0].value, -ground.value));
    expect((await viewed('n.json')).cards).toEqual(page.cards.slice(1));
    expect((await viewed('top.def', '--lef=top.lef', '--tech=tech.itf')).cards).toEqual([page.cards[0]]);

    succeed(...NETS, '--shard=1/1', '--output=shard.json');
    succeed('nets', 'merge', 'shard.json', '--report=m.html');
    expect((await dataOf('m.html')).cards).toEqual(page.cards.slice(1));

    result.nets[1].total *= 2;
    save('fast.json', JSON.stringify(result));
    expect(
      run('compare', 'fast.json', 'n.json', '--tolerance=0.1', '--output=d.json', '--report=d.html').status,
    ).toBe(1);
    const { summary, cards } = await dataOf('d.html');
    expect(summary).toMatch(/Failed/);
    const [{ x, y, labels }] = cards[0].figures[0].series;
    expect([labels[0], y[0] / x[0], y[1] / x[1]]).toEqual(['b', 2, 1]);
    const [bars] = cards[1].figures[0].series;
    expect(bars.y.flatMap((count, k) => (count > 0 ? [bars.x[k]] : []))).toEqual([
      expect.closeTo(0, 1),
      expect.closeTo(1, 1),
    ]);
    expect(cards[2].figures[0].rows[0]).toContain('100 %');
    expect((await viewed('d.json')).cards).toEqual(cards);
  });

  it('GDSII', async () => {
    const cell = [gds.box([1, 0], 0, 0, 4000, 200), gds.label([1, 5], 'wire', 100, 100)];
    save('cell.gds', gds.gds({ top: cell }));
    const { cards } = await viewed('cell.gds', '--tech=tech.itf', '--layer-map', save('a.layermap', MAP));
    const [{ nets, layers, unit }] = cards[0].figures;
    expect([nets, layers.map(({ name }) => name), unit]).toEqual([
      ['wire'],
      ['M1'],
      expect.closeTo(4e-6, 12),
    ]);
  });

  it('the licences of what is bundled in it', async () => {
    await viewed('wires.yaml');
    for (const text of [textOf('view.html'), readFileSync('dist/THIRD-PARTY-LICENCES.txt', 'utf8')])
      for (const name of ['three', '@observablehq/plot', 'd3-scale'])
        expect(text).toContain(`==== ${name}\n`);
  });
});
