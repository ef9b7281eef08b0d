// Decides whether a file is an ES module or CommonJS, as Node does, and explains a file that cannot be read.
import { dirname, extname, join } from 'node:path';
import { messageOf } from '../../../core/seam/shared.mjs';
import { encodingFault } from './files.mjs';
import { parseSource } from './parse.mjs';

/** @import { SourceModule, SourceText } from '../base/types.js' */
/** @import { FileCache } from './file-cache.mjs' */
/** @import { AnyNode, Program } from './nodes.js' */

/** @param {string} path */
export const isScript = (path) => /^(?:\.(?:[cm]?[jt]s|[jt]sx))?$/.test(extname(path));

/** @param {AnyNode} statement */
const isModuleSyntax = ({ type, importKind, exportKind, declaration }) =>
  /^(?:Import|Export)/.test(type) && importKind !== 'type' && exportKind !== 'type' && !declaration?.declare;

/**
 * The `type` of the nearest package.json.
 * @param {string} folder
 * @param {FileCache} files
 * @param {Map<string, string | undefined>} known By folder.
 * @returns {string | undefined}
 */
export function packageType(folder, files, known) {
  if (!known.has(folder)) {
    const manifest = join(folder, 'package.json');
    const outermost = dirname(folder) === folder || folder.endsWith('node_modules');
    const inherited = () => (outermost ? undefined : packageType(dirname(folder), files, known));
    known.set(folder, files.isFile(manifest) ? JSON.parse(files.text(manifest)).type : inherited());
  }
  return known.get(folder);
}

/**
 * Parses a file as Node decides between an ES module and CommonJS: by extension, then by package, then by syntax.
 * @param {SourceText} file
 * @param {() => string | undefined} typeOfPackage
 * @param {boolean} transformed Whether a tool reads it, for which syntax alone decides.
 * @returns {{ program: Program, commonJs: boolean, refusal?: Error }} With what Node alone would throw.
 */
export function parseAsNode(file, typeOfPackage, transformed) {
  const letter = extname(file.path)[1];
  const type = letter === 'm' ? 'module' : letter === 'c' ? 'commonjs' : typeOfPackage();
  if (type === 'module') return { program: parseSource(file, 'module', transformed), commonJs: false };
  const looksModular = /^(?:import|export)\b/m.test(file.text);
  /** @type {('module' | 'script')[]} */
  const [likely, other] = looksModular ? ['module', 'script'] : ['script', 'module'];
  let sourceType = likely;
  let program;
  try {
    program = parseSource(file, likely, transformed);
  } catch (error) {
    try {
      program = parseSource(file, (sourceType = other), transformed);
    } catch {
      throw error;
    }
  }
  const first = program.body.find(isModuleSyntax);
  const commonJs = !first && (sourceType === 'script' || looksModular);
  if (!commonJs && type === 'commonjs') {
    const refusal = Object.assign(new SyntaxError('Node reads this file as CommonJS'), {
      pos: first?.start,
      hint:
        letter === 'c'
          ? 'Write it with require and module.exports'
          : 'Name it .mjs, or set "type": "module" in package.json',
    });
    if (transformed) return { program, commonJs, refusal };
    throw refusal;
  }
  return { program, commonJs };
}

/**
 * Why a file cannot be read, and where.
 * @param {SourceText} file
 * @param {unknown} error
 * @returns {NonNullable<SourceModule['error']>}
 */
export function explain(file, error) {
  const encoding = encodingFault(file.text);
  if (encoding) return { ...encoding, at: { file, start: 0, end: 0 } };
  const { pos, hint } = /** @type {{ pos?: number, hint?: string }} */ (error);
  const start = pos ?? Number(/ at position (\d+)/.exec(messageOf(error))?.[1] ?? 0);
  return {
    message: messageOf(error).replace(/ \(\d+:\d+\)$/, ''),
    at: { file, start, end: start + 1 },
    hint,
  };
}
