// The pages in Chromium, used as a reader would.
import { resolve } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { toHtml } from '../../src/report/html.js';
import { heatMap } from '../../src/report/matrices.js';
import { comparisonPage } from '../../src/report/of-comparison.js';
import { modelPage } from '../../src/report/of-run.js';
import { quantity } from '../../src/report/quantities.js';
import { save } from '../formats/fixtures.js';
import { json, succeed } from '../support/process.js';
import { clickIn, launch, pixelsOf, textOf, visit, withoutChromium } from './pages.js';

const MARKUP = '</script><b id="loose">';
const QUOTES = `"it's" &amp; <!--`;
/** From above: two squares side by side, and over the right one's far half a triangle. */
const SHAPES = {
  units: 'um',
  conductors: [
    { name: MARKUP, boxes: [[0, 0, 0, 4, 4, 1]] },
    { name: QUOTES, boxes: [[6, 0, 0, 10, 4, 1]] },
    {
      name: 'roof',
      prisms: [
        {
          polygon: [
            [6, 2],
            [6, 4],
            [10, 4],
          ],
          z: [2, 3],
        },
      ],
    },
  ],
};

const press = (page, name) => page.getByRole('button', { name, exact: true }).first().click();
const choose = (page, label, option) => page.getByLabel(label, { exact: true }).first().selectOption(option);
const farads = (text) => 1e-18 * Number(/^(.*) a[FC]$/.exec(text.replace('−', '-'))[1]);
const picked = (page) => page.locator('.chosen > .name').textContent();

describe.skipIf(withoutChromium)('a page in Chromium', () => {
  let browser, result;
  beforeAll(async () => {
    const file = save('<i>&.json', JSON.stringify(SHAPES));
    result = json('capacitance', file, '--cut=3x1', '--accuracy=0.02', '--report=shapes.html');
    browser = await launch();
  });
  afterAll(() => browser?.close());

  it('picks, hides, cuts and turns', () =>
    visit(browser, 'shapes.html', async (page) => {
      await choose(page, 'Colour', 'net');
      await press(page, 'Top');
      const whole = await pixelsOf(page);
      expect((whole.right - whole.left) / (whole.bottom - whole.top)).toBeCloseTo(10 / 4, 1);
      for (const [across, down, name] of [
        [0.2, 0.5, MARKUP],
        [0.9, 0.8, QUOTES],
        [0.7, 0.15, 'roof'],
        [0.5, 0.5, ''],
      ]) {
        await clickIn(page, whole, across, down);
        expect(await picked(page)).toBe(name);
      }

      await page.getByLabel('z 0 to 1 µm').uncheck();
      expect((await pixelsOf(page)).count / whole.count).toBeCloseTo(4 / 32, 2);
      await page.getByLabel('z 0 to 1 µm').check();

      // The frame runs from -1 to 11 um, and a cut leaves no hole in what it crosses.
      await choose(page, 'Cut', 'x');
      await page.getByLabel('Place of the cut').fill('250');
      expect(await page.locator('output').textContent()).toBe('x = 2 µm');
      expect((await pixelsOf(page)).count / whole.count).toBeCloseTo(8 / 32, 2);
      await page.getByLabel('Flip').check();
      expect((await pixelsOf(page)).count / whole.count).toBeCloseTo(24 / 32, 2);
      await page.getByLabel('Flip').uncheck();
      await choose(page, 'Cut', 'z');
      await clickIn(page, whole, 0.7, 0.15);
      expect(await picked(page)).toBe(QUOTES);
      await choose(page, 'Cut', 'none');

      await page.getByLabel('Find a net').fill('SCRIPT');
      await page.locator('.nets button').click();
      await page.getByLabel('Alone').check();
      expect((await pixelsOf(page)).count / whole.count).toBeCloseTo(16 / 32, 2);
      await press(page, 'Clear');

      await page.mouse.move(400, 450);
      await page.mouse.down();
      await page.mouse.move(400, 400);
      await page.mouse.up();
      expect(Math.abs((await pixelsOf(page)).count / whole.count - 1)).toBeGreaterThan(0.05);
      expect(await picked(page)).toBe('');
    }));

  it('shows the charge, the mesh and the cuts, and names as text', () =>
    visit(browser, 'shapes.html', async (page) => {
      expect([await page.title(), await page.locator('h1').textContent()]).toEqual([
        '<i>&.json · Greenwalk',
        '<i>&.json',
      ]);
      expect(await page.locator('.nets button').allTextContents()).toEqual(result.conductors);
      expect(await page.locator('#loose').count()).toBe(0);
      expect(textOf('shapes.html')).not.toContain('loose');
      expect(await page.locator('.warning').count()).toBe(0);
      const cells = await page.locator('.matrix b').allTextContents();
      expect(cells.map((text, k) => farads(text) / result.matrix.flat()[k])).toEqual(
        Array(9).fill(expect.closeTo(1, 2.9)),
      );
      expect(await page.locator('.scale').textContent()).toMatch(/^Surface charge, aC\/µm²/);

      await press(page, 'roof');
      const [sum, entry] = await page.locator('.balance b').allTextContents();
      expect(entry).toBe(quantity(result.matrix[0][2], 'F'));
      expect(farads(sum) / result.matrix[0][2]).toBeCloseTo(1, 1.5);
      await press(page, 'Clear');

      // Only the driven conductor is positive, and so warm.
      await press(page, 'Top');
      const first = await pixelsOf(page);
      expect(first.warm / first.count).toBeGreaterThan(0.2);
      await page.getByLabel('Mesh').uncheck();
      expect((await pixelsOf(page)).light).toBeGreaterThan(first.light);
      await choose(page, '1 V on', 'roof');
      const roof = await pixelsOf(page);
      expect(roof.warm / roof.count).toBeGreaterThan(0.02);
      expect(roof.warm / roof.count).toBeLessThan(4.1 / 32);

      await press(page, '3-D');
      const uncut = await pixelsOf(page);
      await page.getByLabel('QMM blocks').check();
      expect((await pixelsOf(page)).faintWarm).toBeGreaterThan(uncut.faintWarm + 2000);
    }));

  it('shows the rest without WebGL', () =>
    visit(
      browser,
      'shapes.html',
      async (page) => {
        expect(await page.locator('.warning').textContent()).toMatch(/needs WebGL/);
        expect(await page.locator('.matrix b').count()).toBe(9);
        await page.waitForSelector('.chart svg');
        expect(await page.locator('.chart circle').count()).toBe(result.stats.passes - 1);
      },
      () => {
        const { getContext } = HTMLCanvasElement.prototype;
        HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
          return kind === '2d' ? getContext.call(this, kind, ...rest) : null;
        };
      },
    ));

  it('finds one net among 100,000 boxes, and its row among 500', () => {
    const names = Array.from({ length: 500 }, (_, i) => `row ${i}`);
    const conductors = names.map((name, i) => ({
      name,
      floating: false,
      prisms: [],
      boxes: Array.from({ length: 200 }, (_, j) => [5 * j, i, 0, 5 * j + 5, i + 0.9, 1].map((x) => 1e-6 * x)),
    }));
    const model = modelPage('many', {
      dimensions: 3,
      background: { permittivity: 1 },
      layers: [],
      regions: [],
      conductors,
    });
    const values = names.map((_, i) => names.map((_, j) => (i === j ? 9e-15 : j === i + 1 ? -2e-15 : 0)));
    const map = heatMap(
      { unit: 'F', masters: names, conductors: names },
      values,
      values.map((row) => row.map(Math.abs)),
    );
    const html = toHtml({ ...model, cards: [...model.cards, { title: 'Matrix', figures: [map] }] });
    expect(html.length).toBeLessThan(3e6);
    save('many.html', html);
    return visit(browser, 'many.html', async (page) => {
      expect(await page.locator('body *').count()).toBeLessThan(1000);
      await page.getByLabel('Find a net').fill('row 498');
      await page.locator('.nets button').click();
      expect(await page.locator('.heat-map td').allTextContents()).toEqual([
        ...['row 498 to row 498', '9 fF', '± 9 fF'],
        ...['row 498 to row 499', '−2 fF', '± 2 fF'],
      ]);
      await press(page, 'Top');
      // The middle of row 300, of which a pixel spans a little over one.
      const whole = await pixelsOf(page);
      await clickIn(page, whole, 0.5, 1 - 300.5 / 500);
      expect(Math.abs(names.indexOf(await picked(page)) - 300)).toBeLessThanOrEqual(2);

      // In software, a moving view draws only some of the boxes.
      await page.mouse.down({ button: 'right' });
      await page.mouse.move(400, 400);
      expect((await pixelsOf(page)).count).toBeLessThan(whole.count / 4);
      await page.mouse.up({ button: 'right' });
      await expect
        .poll(async () => (await pixelsOf(page)).count, { timeout: 90_000 })
        .toBeGreaterThan(whole.count / 2);
    });
  });

  it('draws a comparison, a congestion map and a stack, and follows their menus', async () => {
    const part = (...nets) => ({
      differences: nets.map((net, k) => ({
        net,
        fast: (k + 2) * 1e-15,
        golden: (k + 1) * 1e-15,
        error: 1 / (k + 1),
        sigma: 0,
      })),
    });
    const compared = comparisonPage(MARKUP, {
      totals: part(MARKUP, 'line\u2028break', QUOTES),
      couplings: part('one'),
      onlyInFast: [],
      onlyInGolden: [MARKUP],
      tolerances: {},
    });
    const [supply, demand] = [Float32Array.of(10, 10, 8, 10), Float32Array.of(0, 1, 9, 3)];
    const tiles = { kind: 'tiles', origin: [1e-6, 0], side: 5e-6, columns: 2, supply, demand };
    save(
      'flat.html',
      toHtml({ ...compared, cards: [...compared.cards, { title: 'Map', figures: [tiles] }] }),
    );
    await visit(browser, 'flat.html', async (page) => {
      await page.waitForSelector('.chart circle');
      expect(await page.locator('tbody td:first-child').allTextContents()).toEqual([
        MARKUP,
        'line\\u2028break',
        QUOTES,
      ]);
      expect(await page.locator('#loose').count()).toBe(0);
      expect(await page.locator('.chart circle').count()).toBe(3);
      await choose(page, 'Of', 'main couplings');
      await page.waitForSelector('.chart circle');
      expect(await page.locator('.chart circle').count()).toBe(1);
      await page.locator('.tiles canvas').hover({ position: { x: 10, y: 10 } });
      expect(await page.locator('.readout').textContent()).toBe('From (1, 5) µm: 9.0 of 8.0 tracks');
    });
    succeed('view', resolve('structures/sky130.itf'), '--output', 'stack.html');
    await visit(browser, 'stack.html', async (page) => {
      const boxOf = (name) =>
        page
          .locator('.stack rect', { hasText: new RegExp(`^${name}\n`) })
          .first()
          .boundingBox();
      const [thick, thin] = [await boxOf('met5'), await boxOf('met3')];
      expect(thick.y).toBeLessThan(thin.y);
      expect(thick.width / thick.height).toBeCloseTo(1.6 / 1.26, 1);
    });
  });
});
