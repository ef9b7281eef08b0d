import js from '@eslint/js';
import globals from 'globals';
import { layersRule } from './scripts/layers.mjs';

const NO_PACKAGES = { regex: '^[^.]', message: 'The portable core has no dependencies and no node: imports.' };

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
  { files: ['**/*.cjs', 'toolchains/awilix/project/**/*.js'], languageOptions: { globals: globals.node } },
  {
    files: ['src/**/*.mjs'],
    plugins: { latelink: { rules: { layers: layersRule } } },
    rules: { 'latelink/layers': 'error' },
  },
  { files: ['src/core/**/*.mjs'], rules: { 'no-restricted-globals': ['error', 'process', 'Buffer'] } },
  {
    files: ['src/core/**/*.mjs', 'src/index.mjs', 'src/hosts/browser/*.mjs'],
    rules: { 'no-restricted-imports': ['error', { patterns: [NO_PACKAGES] }] },
  },
];
