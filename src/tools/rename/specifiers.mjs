// Finds the module specifiers in a source: the places that are known to name a file, and may therefore be edited.
import { isMarkup, parseSource } from '../analysis/mentions/parse.mjs';
import { keyOf, stringOf, walk } from '../analysis/source/syntax.mjs';

/** @import { Span } from '../analysis/mentions/types.js' */
/** @import { SourceText } from '../analysis/project/types.js' */
/** @import { AnyNode } from '../analysis/source/nodes.js' */
/** @import { Specifier } from './types.js' */

const MOCKER = /^(?:require(?:Actual|Mock)|(?:do)?(?:un)?mock|unstable_mockModule|import(?:Actual|Mock))$/i;

const IN_TYPES = /(?:\bimport\(\s*|@import\s[^'"/]*?\sfrom\s*)(['"])([^'"\n]+)\1/dg;
const IN_REFERENCES = /^\/\/\/\s*<reference\s+path=(['"])([^'"\n]+)\1/dgm;
const IN_MARKUP = /<(?:script|style|template)\b[^>]*?\ssrc=(['"])(\.[^'"\n]+)\1/dg;
const IN_BROKEN = /\b(?:from|import|require)\s*\(?\s*(['"])([^'"\n]+)\1/dg;

/** Wider than the syntax, and far cheaper. A `+` is kept, since it makes the specifier a computed one. */
const LIKELY =
  /(?:\b(?:from|import|require\w*|resolve|URL|module|\w*[mM]ock\w*|importActual)(?:<.*?>)?[\s(]*|\*\/\s*|(?:path|src)=)(['"`])([^'"`\n]+)(?:\1\s*(\+))?/g;

/** @type {WeakMap<SourceText, string[]>} */
const likely = new WeakMap();

/** @param {SourceText} file Every string that may be a specifier, found without parsing. A computed one has a `${`. */
export function likelySpecifiersIn(file) {
  const found = likely.get(file) ?? [...file.text.matchAll(LIKELY)].map(([, , text, sum]) => text + (sum ? '${' : ''));
  likely.set(file, found);
  return found;
}

/** @type {(text: string, pattern: RegExp, kind: Specifier['kind']) => Specifier[]} */
const scan = (text, pattern, kind) =>
  [...text.matchAll(pattern)].map(({ indices }) => {
    const [start, end] = /** @type {[number, number][]} */ (indices)[2];
    return { start, end, kind };
  });

/** @param {AnyNode | undefined} node */
const isOfImportMeta = (node) => node?.object?.type === 'MetaProperty';

/** @type {(node: AnyNode) => Specifier['kind'] | undefined} How a call takes its first argument for a file, if it does. */
function kindOfCall({ callee, arguments: given }) {
  if (!callee) return undefined;
  const name = callee.name ?? keyOf(callee) ?? '';
  const receiver = callee.object && (callee.object.name ?? keyOf(callee.object));
  if (name === 'URL') return isOfImportMeta(given?.[1]) ? 'url' : undefined;
  if (callee.name === 'require' || (name === 'resolve' && receiver === 'require')) return 'require';
  if (name === 'resolve' && isOfImportMeta(callee)) return 'import';
  return MOCKER.test(name) || (name === 'module' && receiver === 'mock') ? 'mock' : undefined;
}

/** @type {(node: AnyNode) => { written: AnyNode, kind: Specifier['kind'] } | undefined} How a node names a file. */
export function specifierIn(node) {
  if (node.source) return { written: node.source, kind: 'import' };
  if (node.type === 'TSExternalModuleReference') return { written: node.expression, kind: 'require' };
  const [kind, written] = [kindOfCall(node), node.arguments?.[0]];
  return kind && written && { written, kind };
}

/** @type {(written: AnyNode, kind: Specifier['kind']) => Specifier[]} None where not even its start is spelt out. */
function spelt(written, kind) {
  let first = written;
  while (first.type === 'BinaryExpression' && first.operator === '+') first = first.left;
  const isComputed = first !== written || Boolean(first.expressions?.length);
  const last = written.right ?? written;
  const ending = isComputed ? (stringOf(last) ?? last.quasis?.at(-1)?.value.raw ?? '') : undefined;
  if (first.quasis) return [{ start: first.quasis[0].start, end: first.quasis[0].end, kind, ending }];
  return stringOf(first) === undefined ? [] : [{ start: first.start + 1, end: first.end - 1, kind, ending }];
}

/** @type {(file: SourceText) => Specifier[]} */
export function specifiersIn(file) {
  const { path, text } = file;
  let program;
  try {
    program = parseSource(file);
  } catch {
    return scan(text, IN_BROKEN, 'import');
  }
  /** @type {Specifier[]} */
  const found = [];
  /** @type {Span[]} */
  const strings = [];
  walk(program, (/** @type {AnyNode} */ node) => {
    if (node.type === 'Literal' || node.type === 'TemplateElement') strings.push(node);
    const specifier = specifierIn(node);
    if (specifier) found.push(...spelt(specifier.written, specifier.kind));
  });
  const inTypes = [...scan(text, IN_TYPES, 'import'), ...scan(text, IN_REFERENCES, 'url')].filter(
    ({ start }) => !strings.some((string) => string.start < start - 1 && start < string.end),
  );
  return [...found, ...inTypes, ...(isMarkup(path) ? scan(text, IN_MARKUP, 'url') : [])];
}
