// Where a file names another file.
import { basename, dirname, extname, join, resolve } from 'node:path';
import { isMarkup, parseSource } from '../analysis/mentions/parse.mjs';
import { statOf } from '../analysis/mentions/sources.mjs';
import { keyOf, walk } from '../analysis/source/syntax.mjs';

/** @import { Span } from '../analysis/mentions/types.js' */
/** @import { Syntax } from '../analysis/source/syntax.mjs' */
/** @import { SourceText } from '../analysis/project/types.js' */

/** @typedef {Span & { computed?: boolean }} Specifier The span of a computed one holds only its fixed start. */

const LOADER = /^(?:require(?:Actual|Mock)?|(?:do)?(?:un)?mock|unstable_mockModule|import(?:Actual|Mock))$/i;

const IN_COMMENTS = /(?:\bimport\(\s*|@import\s[^'"/]*?\sfrom\s*|^\/\/\/\s*<reference\s+path=)(['"])([^'"\n]+)\1/dgm;
const IN_MARKUP = /\b(?:src|href)=(['"])(\.[^'"\n]+)\1/dg;
const IN_PACKAGE = /(")(\.\/[^"*\n]+|(?<="(?:main|module|types|browser|bin)":\s*")[^"\n]+)"(?!\s*:)/dg;
const IN_BROKEN = /\b(?:from|import|require)\s*\(?\s*(['"])([^'"\n]+)\1/dg;

/** @type {(text: string, pattern: RegExp) => Specifier[]} */
const scan = (text, pattern) =>
  [...text.matchAll(pattern)].map(({ indices }) => ({
    start: Number(indices?.[2]?.[0]),
    end: Number(indices?.[2]?.[1]),
  }));

/** @param {Syntax} node */
const isOfImportMeta = (node) => node?.object?.type === 'MetaProperty';

/** @type {(node: Syntax) => Syntax} The expression by which a node names a file, if it does. */
export function specifierIn(node) {
  if (node.source?.type) return node.source;
  if (node.type === 'TSExternalModuleReference') return node.expression;
  const { callee } = node;
  if (!callee) return undefined;
  const name = callee.name ?? (callee.property && keyOf(callee));
  const [first, second] = node.arguments;
  if (name === 'URL') return isOfImportMeta(second) ? first : undefined;
  const resolves = name === 'resolve' && (isOfImportMeta(callee) || callee.object?.name === 'require');
  const mocks = name === 'module' && (callee.object?.name ?? callee.object?.property?.name) === 'mock';
  return resolves || mocks || LOADER.test(name) ? first : undefined;
}

/** @type {(file: SourceText) => Specifier[]} */
export function specifiersIn(file) {
  const { path, text } = file;
  if (basename(path) === 'package.json') return scan(text, IN_PACKAGE);
  let program;
  try {
    program = parseSource(file);
  } catch {
    return scan(text, IN_BROKEN);
  }
  /** @type {Specifier[]} */
  const found = [];
  /** @type {Span[]} */
  const strings = [];
  walk(program, (node) => {
    if (node.type === 'Literal' || node.type === 'TemplateElement') strings.push(node);
    const written = specifierIn(node);
    let first = written;
    while (first?.operator === '+') first = first.left;
    const computed = first !== written || first?.expressions?.length > 0;
    if (first?.quasis) found.push({ start: first.quasis[0].start, end: first.quasis[0].end, computed });
    else if (typeof first?.value === 'string') found.push({ start: first.start + 1, end: first.end - 1, computed });
  });
  const inTypes = scan(text, IN_COMMENTS).filter(
    ({ start }) => !strings.some((string) => string.start < start - 1 && start < string.end),
  );
  return [...found, ...inTypes, ...(isMarkup(path) ? scan(text, IN_MARKUP) : [])];
}

/** @param {string} specifier */
export const isRelative = (specifier) => /^\.\.?(?:\/|$)/.test(specifier);

/** What a specifier may leave out, where a bundler or `require` resolves it. */
const ENDINGS = ['.js', '.mjs', '.cjs', '.jsx', '.ts', '.mts', '.tsx', '.json', '.d.ts'];

/**
 * The file or folder that a specifier leads to.
 * @param {string} specifier Without a query.
 * @param {string} from
 * @param {import('../analysis/source/file-cache.mjs').FileCache} files
 */
export function targetOf(specifier, from, files) {
  if (!isRelative(specifier)) return files.resolver.targetsOf(specifier, from)[0];
  const named = resolve(dirname(from), decoded(specifier));
  // TypeScript names a source by what it compiles to.
  const typed = ['ts', 'tsx'].map((ending) => named.replace(/(?<=\.[cm]?)jsx?$/, ending));
  const declared = named.replace(/\.([cm]?)js$/, '.d.$1ts');
  const stems = specifier.endsWith('/') ? [] : [named, join(named, 'index')];
  const completed = stems.flatMap((stem) => ENDINGS.map((ending) => stem + ending));
  return (
    [named, ...typed, declared, ...completed].find((path) => statOf(path)?.isFile()) ??
    (statOf(named) || extname(named) ? named : undefined)
  );
}

/** @param {string} specifier */
export function decoded(specifier) {
  try {
    return decodeURIComponent(specifier);
  } catch {
    return specifier;
  }
}
