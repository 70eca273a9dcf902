import { ESLint } from 'eslint';
import ts from 'typescript-eslint';
import { expect, test } from 'vitest';

const eslint = new ESLint({ overrideConfig: ts.configs.disableTypeChecked });

test.each([
  ['solvers/frw/a.ts', "import '../../src/formats/b.js';", 1],
  ['src/analysis/a.ts', "await import('../cli/b.js');", 1],
  ['src/layout/a.ts', "export * from '../library/b.js';", 1],
  ['src/formats/input/a.ts', "import '../../cli/b.js';", 1],
  ['src/cli/a.ts', "import '../analysis/b.js';", 0],
  ['src/analysis/a.ts', "import '../../solvers/frw/b.js';", 0],
])('in %s, %s breaks %d rules', async (filePath, code, count) => {
  const [{ messages }] = await eslint.lintText(code, { filePath });
  expect(messages.map(({ ruleId }) => ruleId)).toEqual(Array(count).fill('no-restricted-syntax'));
});
