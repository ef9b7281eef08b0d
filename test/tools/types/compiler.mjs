import assert from 'node:assert/strict';
import { join } from 'node:path';
import { checkout, launch } from '../../support/files.mjs';

/** The toolchain tests run the same cases with other versions. */
const compiler = process.env.LATELINK_TSC ?? join(checkout, 'node_modules/typescript/bin/tsc');

/** What the compiler prints. */
export const compile = async (folder, ...flags) =>
  (await launch(process.execPath, [compiler, ...flags], { cwd: folder }).finished).stdout;

export async function assertCompiles(folder, ...flags) {
  const { status, stdout } = await launch(process.execPath, [compiler, ...flags], { cwd: folder }).finished;
  assert.deepEqual([stdout, status], ['', 0]);
}

/** As strict as a consumer can be, with no types for Node or the DOM. */
export const strictest = (more) => ({
  compilerOptions: {
    strict: true,
    checkJs: true,
    noEmit: true,
    exactOptionalPropertyTypes: true,
    noUncheckedIndexedAccess: true,
    noUnusedLocals: true,
    verbatimModuleSyntax: true,
    resolveJsonModule: true,
    skipLibCheck: false,
    target: 'es2022',
    module: 'nodenext',
    lib: ['es2022'],
    types: [],
    ...more,
  },
  exclude: ['latelink.config.mjs'],
});

/** A TypeScript module that compiles only if each code has exactly its type. */
export const expecting = (types, imports = '') => `import type { Linked } from 'latelink';
  ${imports}
  type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
  ${Object.entries(types)
    .map(([code, type]) => `true satisfies Same<Linked<'${code}'>, ${type}>;`)
    .join('\n')}`;

/** Lines that must not compile. */
export const refused = (...lines) => lines.map((line) => `// @ts-expect-error\n${line};`).join('\n');

export const provided = (members) =>
  `import 'latelink';\ndeclare module 'latelink' { interface Provided { ${members} } }`;
