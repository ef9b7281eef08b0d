const common = { mode: 'production', entry: './main.mjs' };

export default [
  { ...common, target: 'web', output: { filename: 'web/main.js' } },
  { ...common, target: 'node', output: { filename: 'node/main.cjs' } },
  {
    ...common,
    target: 'node20',
    experiments: { outputModule: true },
    output: { module: true, filename: 'module/main.mjs' },
  },
];
