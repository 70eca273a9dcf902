// Pages as the commands write them: their data, and a browser to open them in.
import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { expect } from 'vitest';
import { unpack } from '../../src/report/page/unpack.js';
import { scratch } from '../formats/fixtures.js';

export const textOf = (file) => readFileSync(join(scratch, file), 'utf8');

export const dataOf = (file) => unpack(/<script id="data"[^>]*>([^<]*)/.exec(textOf(file))[1]);

export const cardOf = (page, title) => page.cards.find((card) => card.title === title);

const executablePath = process.env.PATH.split(delimiter)
  .map((folder) => join(folder, 'chromium'))
  .find(existsSync);

/** In CI nothing skips: a missing browser fails there. */
export const withoutChromium = !executablePath && process.env.CI !== 'true';

/** It draws in software, so that the pixels do not depend on the machine. */
export const launch = () =>
  chromium.launch({
    executablePath: executablePath ?? 'chromium',
    args: ['--use-angle=swiftshader', '--enable-unsafe-swiftshader', '--disable-quic'],
  });

/** Runs `use` on a page, which must log no error and ask for nothing but itself. */
export async function visit(browser, file, use, before) {
  const url = pathToFileURL(join(scratch, file)).href;
  const page = await browser.newPage({ viewport: { width: 1100, height: 800 }, offline: true });
  const faults = [];
  page.setDefaultTimeout(90_000);
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  page.on('request', (request) => request.url() !== url && faults.push(request.url()));
  if (before) await page.addInitScript(before);
  await page.goto(url);
  await page.waitForSelector('main > *:not(noscript)');
  await use(page);
  expect(faults).toEqual([]);
  await page.close();
}

/** Of the 3-D view's opaque pixels: how many there are, their box, their summed light, and how many are warm. */
export function pixelsOf(page) {
  return page.evaluate(async () => {
    await new Promise((next) => requestAnimationFrame(() => requestAnimationFrame(next)));
    const canvas = document.querySelector('.view canvas');
    const context = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d');
    context.drawImage(canvas, 0, 0);
    const { data, width } = context.getImageData(0, 0, canvas.width, canvas.height);
    const seen = {
      count: 0,
      warm: 0,
      light: 0,
      faintWarm: 0,
      left: width,
      right: 0,
      top: Infinity,
      bottom: 0,
    };
    for (let k = 0; k < data.length; k += 4) {
      const [x, y, warmth] = [(k / 4) % width, Math.floor(k / 4 / width), data[k] - data[k + 2]];
      if (data[k + 3] < 255) {
        seen.faintWarm += warmth > 60;
        continue;
      }
      seen.count++;
      seen.warm += warmth > 60;
      seen.light += data[k] + data[k + 1] + data[k + 2];
      [seen.left, seen.right] = [Math.min(seen.left, x), Math.max(seen.right, x)];
      [seen.top, seen.bottom] = [Math.min(seen.top, y), Math.max(seen.bottom, y)];
    }
    return seen;
  });
}

/** At shares of the way across and down the box of `pixelsOf`. */
export function clickIn(page, { left, right, top, bottom }, across, down) {
  const position = { x: left + across * (right - left), y: top + down * (bottom - top) };
  return page.locator('.view canvas').click({ position });
}
