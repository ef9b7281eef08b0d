// Writes the declarations as the text of a file, and reads such a file back.
import { join } from 'node:path';
import { byKey, quoted, relativeSpecifier } from '../base/literals.mjs';
import { compilationOf } from './compilation.mjs';
import { PACKAGE_FOLDER, installedName } from './declarations.mjs';
import { hasTypes } from './module-types.mjs';

/** @import { Analysis } from '../project/types.js' */
/** @import { Declarations } from './types.js' */

/** By provided code, the peer whose adapter declares its type. */
const ADAPTERS = { Latelink_Fastify$: 'fastify', Latelink_Express$: 'express' };

const COMMON_JS =
  'type CommonJs<Exports> = Exports extends { default: unknown } ? Exports : Omit<Exports, "prototype"> & { default: Exports };';

const CALLS = '  // An error below means that a dependency lacks the type that its parameter declares.\n';

const FITS = 'type Fits<Given extends Taken, Taken> = Given;';

/** Whether an import compiles depends on the user's options, such as `allowJs` and `module`. `check` tells when it is gone. */
const UNCHECKED = '// @ts-ignore';

/**
 * @param {string} key
 * @param {string[]} union
 */
const memberLines = (key, union) => [
  ...(/^[^"]*import\(/.test(union[0]) ? [UNCHECKED] : []),
  `${quoted(key)}: ${union.join(' | ')};`,
];

/**
 * The source of a generated file, after its first line.
 * @param {Declarations} declarations
 * @param {Analysis} analysis
 * @param {string} out
 */
export function textOf(declarations, analysis, out) {
  const { folder } = analysis.project;
  const name = installedName(analysis, out);
  // Under a `baseUrl` of this folder, the compiler takes this very file for the package, so the file re-exports the package.
  const shadows = compilationOf(analysis)
    .pathsOf(name)
    .includes(out.replace(/(?:\.d)?\.ts$/, ''));
  const library = quoted(shadows ? relativeSpecifier(out, join(PACKAGE_FOLDER, 'types.js')) : name);
  const adapters = Object.entries(ADAPTERS).filter(
    ([code, peer]) => declarations.LinkedProviders.has(code) && hasTypes(peer, folder),
  );
  const blocks = Object.entries(declarations)
    .filter(([, members]) => members.size)
    .map(([title, members]) => {
      const lines = [...members].sort(byKey).flatMap(([key, union]) => memberLines(key, union));
      return `${title === 'LinkedCalls' ? CALLS : ''}  interface ${title} {\n${lines.map((line) => `    ${line}\n`).join('')}  }\n`;
    });
  const usesCommonJs = [...declarations.LinkedModules.values()].some(([type]) => type.startsWith('CommonJs'));
  const checksCalls = declarations.LinkedCalls.size > 0;
  return [
    '/* eslint-disable */',
    ...[
      `import type { Implementations, ${checksCalls ? 'LinkedCall, ' : ''}Provided } from ${library};`,
      ...adapters.map(([, peer]) => `import type {} from ${quoted(`${name}/${peer}`)};`),
      ...(shadows ? [`export * from ${library};`, `export { default } from ${library};`] : []),
    ].flatMap((line) => [UNCHECKED, line]),
    '',
    ...(usesCommonJs ? ['// prettier-ignore', COMMON_JS, ''] : []),
    ...(checksCalls ? [FITS, ''] : []),
    '// prettier-ignore',
    UNCHECKED,
    `declare module ${library} {\n${blocks.join('\n')}}`,
    '',
    '// An error here means that a module lacks the type that `Provided` gives its code.',
    'type Holds<Actual extends Provided> = Actual;',
    'export type Checked = Holds<Implementations>;',
    '',
  ].join('\n');
}

/**
 * Reads back what `textOf` wrote, in this version or an earlier one.
 * @param {string} text
 * @returns {Map<string, Map<string, string[]>>}
 */
export function declarationsIn(text) {
  return new Map(
    [...text.matchAll(/^ {2}interface (\w+) \{$([^]*?)^ {2}\}/gm)].map(([, title, body]) => [
      title,
      new Map(
        [...body.matchAll(/^ {4}("(?:[^"\\\n]|\\["\\bfnrt]|\\u[\da-f]{4})*"): (.*);$/gm)].map(([, key, type]) => [
          JSON.parse(key.replace(/\p{Cc}/gu, '')),
          type.match(/(?:"(?:[^"\\]|\\.)*"|[^"|])+/g)?.map((member) => member.trim()) ?? [],
        ]),
      ),
    ]),
  );
}
