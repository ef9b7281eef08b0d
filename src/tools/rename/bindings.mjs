// Renames within one file's syntax: of a key, a specifier, or a top-level variable.
import { Failure } from '../analysis/base/failure.mjs';
import { boundBy, walk } from '../analysis/source/syntax.mjs';

/** @import { Syntax } from '../analysis/source/syntax.mjs' */
/** @import { SourceText } from '../analysis/project/types.js' */
/** @import { Draft } from './draft.mjs' */

const RESERVED = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval export extends false
  finally for function if implements import in instanceof interface let new null package private protected public return
  static super switch this throw true try typeof undefined var void while with yield`.split(/\s+/),
);

/** @type {(root: Syntax, parents?: Map<Syntax, Syntax>, above?: Syntax) => Map<Syntax, Syntax>} Types included. */
export function parentsIn(root, parents = new Map(), above = undefined) {
  walk(root, (node, parent) => {
    parents.set(node, parent ?? above);
    if (node.typeAnnotation?.type && !parents.has(node.typeAnnotation)) parentsIn(node.typeAnnotation, parents, node);
  });
  return parents;
}

/** @type {(node: Syntax, parent: Syntax) => boolean} Whether an identifier names a variable, and not a key or a label. */
function isVariable(node, parent) {
  if (node.type === 'JSXIdentifier')
    return (
      parent.object === node || (parent.name === node && /Element$/.test(parent.type) && /^[^a-z]/.test(node.name))
    );
  if (node.type !== 'Identifier') return false;
  if (parent.local === node || parent.value === node || parent.computed) return true;
  const isMember = (parent.type === 'TSQualifiedName' && parent.right === node) || parent.type === 'TSEnumMember';
  return (
    !isMember && !['key', 'property', 'label', 'imported', 'exported', 'qualifier'].some((at) => parent[at] === node)
  );
}

/** @type {(name: string, parents: Map<Syntax, Syntax>) => Set<Syntax>} The inner scopes that declare it anew. */
function scopesHiding(name, parents) {
  const scopes = new Set();
  /** @type {(node: Syntax, kinds: RegExp) => void} */
  const hideAround = (node, kinds) => {
    do node = parents.get(node);
    while (node && !kinds.test(node.type));
    if (node) scopes.add(node);
  };
  const BLOCK = /^(?:BlockStatement|StaticBlock|SwitchStatement|For\w*Statement|TSModuleBlock)$/;
  /** @param {Syntax} pattern */
  const binds = (pattern) => boundBy(pattern?.parameter ?? pattern).some((identifier) => identifier.name === name);
  for (const [node, parent] of parents) {
    const parameters = Array.isArray(node.params) && !node.type.startsWith('TSTypeP') ? node.params : [node.param];
    if (parameters.some(binds) || (/Expression$/.test(node.type) && binds(node.id))) scopes.add(node);
    else if (node.type === 'VariableDeclarator' && binds(node.id))
      hideAround(node, parent.kind === 'var' ? /Function|StaticBlock/ : BLOCK);
    else if (/^(?:Function|Class)Declaration$/.test(node.type) && binds(node.id)) hideAround(node, BLOCK);
  }
  return scopes;
}

/**
 * Writes both sides of `key: value` or `a as b`, or one where they have come to be the same.
 * @type {(draft: Draft, file: SourceText, sides: Syntax[], names: string[], joint: string) => void}
 */
export function writePair(draft, file, [left, right], [first, second], joint) {
  const span = { start: left.start, end: right.end };
  if (first === second || left.start === right.start)
    return draft.edit(file, span, first === second ? first : first + joint + second);
  writeName(draft, file, left, first);
  writeName(draft, file, right, second);
}

/** @type {(draft: Draft, file: SourceText, node: Syntax, name: string) => void} An identifier, or a string. */
export function writeName(draft, file, node, name) {
  const start = node.start + Number(node.type === 'Literal');
  // A typed identifier's span holds its type.
  draft.edit(file, { start, end: node.name ? start + node.name.length : node.end - 1 }, name);
}

/** @type {(draft: Draft, file: SourceText, property: Syntax, name: string) => void} It keeps its value. */
export function writeKey(draft, file, { key, value }, name) {
  const variable = value.type === 'AssignmentPattern' ? value.left : value;
  if (key.name && variable.type === 'Identifier') writePair(draft, file, [key, variable], [name, variable.name], ': ');
  else writeName(draft, file, key, name);
}

/** @type {(draft: Draft, file: SourceText, parents: Map<Syntax, Syntax>, from: string, to: string) => void} */
export function renameVariable(draft, file, parents, from, to) {
  const variables = [...parents].filter(([node, parent]) => parent && isVariable(node, parent));
  if (RESERVED.has(to)) throw new Failure(`'${to}' is a reserved word`);
  const [hidingOld, hidingNew] = [from, to].map((name) => scopesHiding(name, parents));
  /** @type {(node: Syntax, scopes: Set<Syntax>) => boolean} */
  const liesIn = (node, scopes) => {
    const parent = parents.get(node);
    // A function's name lies outside it.
    let scope = parent.type === 'FunctionDeclaration' && parent.id === node ? parents.get(parent) : node;
    while (scope && !scopes.has(scope)) scope = parents.get(scope);
    return Boolean(scope);
  };
  const uses = variables.filter(([node]) => node.name === from && !liesIn(node, hidingOld));
  const isTaken = variables.some(([node]) => node.name === to && !liesIn(node, hidingNew));
  if (isTaken || uses.some(([node]) => liesIn(node, hidingNew)))
    throw new Failure(`The module already uses the name '${to}'`);
  for (const [node, parent] of uses) {
    if (parents.get(parent)?.source?.type) continue;
    const property = parent.type === 'AssignmentPattern' && parent.left === node ? parents.get(parent) : parent;
    const isValue = property.type === 'Property' && !property.computed && property.key.name;
    if (isValue) writePair(draft, file, [property.key, node], [property.key.name, to], ': ');
    else writeName(draft, file, node, to);
  }
}
