import js from '@eslint/js';
import globals from 'globals';

const CORE = 'container,codes,modules,plan,runtime';

const NO_PACKAGES = { regex: '^[^.]', message: 'The portable core has no dependencies and no node: imports.' };
const NOT_OUTWARDS = {
  regex: `^\\.\\./(?!(${CORE.replaceAll(',', '|')})/)`,
  message: 'Imports point towards the core, never out of it.',
};
const ONLY_THE_SEAM = {
  regex: `^(\\./|(\\.\\./)+)(${CORE.replaceAll(',', '|')})/`,
  message: 'Reach the core through src/seam/, or through the public interface.',
};
const NOT_THE_COMMANDS = { regex: '/(cli|lsp)/', message: 'The analysis serves its fronts, and knows none of them.' };

const restrict = (...patterns) => ({ 'no-restricted-imports': ['error', { patterns }] });

export default [
  { ignores: ['dist/', 'coverage/'] },
  js.configs.recommended,
  {
    languageOptions: { globals: { ...globals.nodeBuiltin, ...globals.browser } },
    rules: {
      eqeqeq: ['error', 'always', { null: 'ignore' }],
      'no-eval': 'error',
      'no-new-func': 'error',
      'no-var': 'error',
      'prefer-const': 'error',
    },
  },
  { files: ['**/*.cjs'], languageOptions: { globals: globals.commonjs } },
  { files: ['src/**/*.mjs'], ignores: ['src/seam/**'], rules: restrict(ONLY_THE_SEAM) },
  { files: ['src/analysis/**/*.mjs'], rules: restrict(ONLY_THE_SEAM, NOT_THE_COMMANDS) },
  {
    files: [`src/{${CORE}}/*.mjs`],
    rules: { 'no-restricted-globals': ['error', 'process', 'Buffer'], ...restrict(NO_PACKAGES, NOT_OUTWARDS) },
  },
  { files: ['src/index.mjs', 'src/hosts/browser/*.mjs'], rules: restrict(NO_PACKAGES, ONLY_THE_SEAM) },
];
