import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/**
 * The notices that must travel with packages copied into a bundle.
 * @param {readonly string[]} files The files that were bundled.
 * @returns {string}
 */
export function licenceNotices(files) {
  const folders = new Map(
    files.flatMap((file) => {
      const match = /^.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(file.replaceAll('\\', '/'));
      return match ? [[match[1], match[0]]] : [];
    }),
  );
  const notices = [...folders]
    .sort()
    .map(([name, folder]) => `==== ${name}\n\n${licenceOf(folder).trim()}\n`);
  return notices.join('\n');
}

/**
 * A package's licence file, or else the section of its README that stands for one.
 * @param {string} folder
 * @returns {string}
 */
function licenceOf(folder) {
  const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  if (file) return readFileSync(join(folder, file), 'utf8');
  const section = /^#* *licen[cs]e\b[^]*/im.exec(readFileSync(join(folder, 'README.md'), 'utf8'));
  if (!section) throw new Error(`no licence found in ${folder}`);
  return section[0];
}
