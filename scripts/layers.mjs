// The order of the layers in src/, and the ESLint rule that holds it. It reads the types that JSDoc imports too.
import { dirname, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

const SOURCE = fileURLToPath(new URL('../src/', import.meta.url));

/** Every folder of src/, lowest first. A file may import from its own folder and from those before it. */
const LAYERS = [
  ...['base', 'codes', 'modules', 'plan', 'runtime', 'container', 'reload', 'seam'].map((name) => `core/${name}`),
  ...['hosts/browser', 'hosts/node', 'hosts/packages'],
  'node',
  ...['compat/v1', 'compat/teqfw/Node/Registry', 'compat/teqfw/Config', 'compat/teqfw'],
  'wrappers',
  ...['servers/shared', 'servers/fastify', 'servers/express'],
  ...['base', 'resolver', 'source', 'project', 'mentions', 'linking', 'problems', 'declarations', 'model'].map(
    (name) => `tools/analysis/${name}`,
  ),
  ...['report', 'graph', 'graph/page', 'manifest', 'rename', 'run', 'watch', 'vite'].map((name) => `tools/${name}`),
  ...['tools/lsp/shared', 'tools/lsp/project', 'tools/lsp'],
  ...['cli/commands', 'cli'],
  // The portable entries stand directly in src/, and nothing imports them.
  '',
];

const folderOf = (file) => relative(SOURCE, dirname(file)).replaceAll(sep, '/');
const isCore = (folder) => folder.startsWith('core/');

/** Why `file` may not import `specifier`, if it may not. */
export function objectionTo(file, specifier) {
  if (!specifier.startsWith('.')) return;
  const [from, to] = [file, resolve(dirname(file), specifier)].map(folderOf);
  // The public types lie outside src/, and any layer may use them.
  if (to.startsWith('..')) return;
  const unlisted = [from, to].find((folder) => !LAYERS.includes(folder));
  if (unlisted) return `src/${unlisted} has no place among the layers. Give it one in scripts/layers.mjs.`;
  if (LAYERS.indexOf(to) > LAYERS.indexOf(from)) return `src/${from} is below src/${to}, so it may not import from it.`;
  if (isCore(to) && !isCore(from) && to !== 'core/seam') return 'Reach the core through src/core/seam/.';
}

/** The specifiers of the type imports in a comment or a declaration file. */
export const typeImportsIn = (text) =>
  [...text.matchAll(/(?:\b(?:import|export)\b[^';]*\bfrom |\bimport\()'([^']+)'/g)].map((match) => match[1]);

export const layersRule = {
  create(context) {
    const check = (specifier, { loc }) => {
      const message = objectionTo(context.filename, specifier);
      if (message) context.report({ loc, message });
    };
    return {
      'ImportDeclaration, ImportExpression, ExportAllDeclaration, ExportNamedDeclaration'({ source }) {
        if (typeof source?.value === 'string') check(source.value, source);
      },
      Program() {
        for (const comment of context.sourceCode.getAllComments()) {
          if (!/@import|\{.*import\(/.test(comment.value)) continue;
          for (const specifier of typeImportsIn(comment.value)) check(specifier, comment);
        }
      },
    };
  },
};
