import { readFileSync, readdirSync } from 'node:fs';
import babel from '@babel/core';
import swc from '@swc/core';
import esbuild from 'esbuild';
import { minify_sync as minify } from 'terser';
import ts from 'typescript';

const APP = new URL('./app/', import.meta.url);

const tsc = (target) => (source, isModule) =>
  ts.transpileModule(source, { compilerOptions: { target, module: isModule ? 'esnext' : 'commonjs' } }).outputText;

const presetEnv = (options) => (source, isModule) =>
  babel.transformSync(source, {
    cwd: import.meta.dirname,
    presets: [['@babel/preset-env', { ...options, modules: isModule ? false : 'commonjs' }]],
  }).code;

const swcTo = (target) => (source, isModule) =>
  swc.transformSync(source, { jsc: { target }, module: { type: isModule ? 'es6' : 'commonjs' } }).code;

const esbuildWith = (options) => (source, isModule) =>
  esbuild.transformSync(source, { ...options, format: isModule ? 'esm' : 'cjs' }).code;

const COMPILERS = {
  'tsc-es5': tsc('es5'),
  'tsc-es2015': tsc('es2015'),
  'tsc-es2022': tsc('es2022'),
  'babel-es5': presetEnv({}),
  'babel-es5-loose': presetEnv({ loose: true }),
  'babel-es2017': presetEnv({ targets: { chrome: 60 } }),
  'swc-es5': swcTo('es5'),
  'swc-es2022': swcTo('es2022'),
  'esbuild-es2015': esbuildWith({ target: 'es2015' }),
  'esbuild-minified': esbuildWith({ minify: true, keepNames: true, platform: 'node' }),
};

const sources = readdirSync(APP, { recursive: true })
  .filter((path) => path.endsWith('.mjs'))
  .map((path) => [path.replace(/\.mjs$/, '.js'), readFileSync(new URL(path, APP), 'utf8')]);

/** A project that `latelink` commands can run in. Its modules end in `.js`, which does not tell their format. */
const projectOf = (type, compile) => ({
  'package.json': { type },
  'latelink.config.mjs': `export default (container) => container.addNamespaceRoot('App_', new URL('./src/', import.meta.url), '.js');`,
  ...Object.fromEntries(sources.map(([path, source]) => [`src/${path}`, compile(source)])),
});

const minified = (code, isModule) => minify(code, { module: isModule, toplevel: true, compress: { passes: 2 } }).code;

/** The application as each compiler leaves it, in each format, with and without terser: `{name: {path: text}}`. */
export const outputs = {
  source: projectOf('module', (source) => source),
  terser: projectOf('module', (source) => minified(source, true)),
};
for (const [name, compile] of Object.entries(COMPILERS)) {
  for (const type of ['module', 'commonjs']) {
    const isModule = type === 'module';
    outputs[`${name}-${type}`] = projectOf(type, (source) => compile(source, isModule));
    outputs[`${name}-${type}-terser`] = projectOf(type, (source) => minified(compile(source, isModule), isModule));
  }
}
