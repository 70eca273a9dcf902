import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import ts from 'typescript-eslint';

/** The folders of src/, top tier first. A folder may import from its own tier and those below. */
const TIERS = [
  ['cli'],
  ['library', 'preroute', 'compare', 'report'],
  ['analysis', 'batch', 'layout', 'technology'],
];
const KERNELS = 'solvers/*/kernels/**';

/** Refuses static and dynamic imports, in `files`, of any path that has one of `folders` in it. */
function forbidImports(files, folders, message) {
  const path = `/^[.].*\\u002F(${folders.join('|')})\\u002F/`;
  const selector = `:matches(ImportDeclaration, ImportExpression, ExportAllDeclaration, ExportNamedDeclaration)[source.value=${path}]`;
  return { files, rules: { 'no-restricted-syntax': ['error', { selector, message }] } };
}

export default defineConfig(
  globalIgnores(['dist', 'build']),
  { linterOptions: { noInlineConfig: true } },
  js.configs.recommended,
  ts.configs.recommended,
  {
    files: ['{solvers,src,bench,scripts}/**/*.{ts,js}'],
    ignores: [KERNELS],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    // tsc knows Node's globals, and checks the scripts too.
    rules: { 'no-undef': 'off', eqeqeq: 'error' },
  },
  {
    files: ['{solvers,src,bench}/**/*.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  // AssemblyScript has 64-bit integer literals, and type-aware fixes would delete its casts.
  { files: [KERNELS], rules: { 'no-loss-of-precision': 'off' } },

  forbidImports(['solvers/**'], ['src', 'bench'], 'solvers/ imports nothing from the rest of the project.'),
  forbidImports(['src/formats/**', 'src/index.ts'], TIERS[0], 'Nothing imports the command line.'),
  TIERS.slice(1).map((tier, i) =>
    forbidImports(
      tier.map((folder) => `src/${folder}/**`),
      TIERS.slice(0, i + 1).flat(),
      'Imports point down only: cli, then jobs, then analysis, then solvers.',
    ),
  ),
  {
    files: ['{solvers,src}/**'],
    ignores: ['src/cli/**'],
    rules: { 'no-console': 'error' },
  },
);
