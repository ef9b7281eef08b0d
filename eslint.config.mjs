import js from '@eslint/js';
import globals from 'globals';

const portable = ['src/*.mjs', 'src/{code,load,plan,build}/**'];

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
  {
    files: portable,
    rules: {
      'no-restricted-globals': ['error', 'process', 'Buffer'],
      'no-restricted-imports': [
        'error',
        {
          patterns: [
            { regex: '^[^.]', message: 'The portable core has no dependencies and no node: imports.' },
            { regex: '/(node|compat|cli|web)/', message: 'Imports point towards the core, never out of it.' },
          ],
        },
      ],
    },
  },
];
