// Renames within one file's syntax: of a key, a specifier, or a top-level variable.
import { Failure } from '../analysis/base/failure.mjs';
import { boundBy, walk } from '../analysis/source/syntax.mjs';

/** @import { AnyNode, Identifier, NodeOf } from '../analysis/source/nodes.js' */
/** @import { SourceText } from '../analysis/project/types.js' */
/** @import { Draft } from './draft.mjs' */
/** @typedef {Map<AnyNode, AnyNode>} Parents */

const RESERVED = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval export extends false
  finally for function if implements import in instanceof interface let new null package private protected public return
  static super switch this throw true try typeof undefined var void while with yield`.split(/\s+/),
);

const BLOCK = /^(?:BlockStatement|StaticBlock|SwitchStatement|For\w*Statement|TSModuleBlock)$/;

/** Under these keys of its parent, an identifier is no variable. */
const NAMING_KEYS = ['key', 'property', 'label', 'imported', 'exported', 'qualifier'];

/** @type {(root: AnyNode, parents?: Parents, above?: AnyNode) => Parents} Types included. The root has no parent. */
export function parentsIn(root, parents = new Map(), above = undefined) {
  walk(root, (/** @type {AnyNode} */ node, parent) => {
    parents.set(node, parent ?? above);
    if (node.typeAnnotation && !parents.has(node.typeAnnotation)) parentsIn(node.typeAnnotation, parents, node);
  });
  return parents;
}

/** @type {(node: AnyNode, parent: AnyNode) => boolean} Whether an identifier names a variable, and not a key or a label. */
function isVariable(node, parent) {
  /** @param {string} key */
  const isUnder = (key) => Reflect.get(parent, key) === node;
  if (node.type === 'JSXIdentifier')
    return isUnder('object') || (isUnder('name') && /Element$/.test(parent.type) && /^[^a-z]/.test(node.name));
  if (node.type !== 'Identifier') return false;
  if (parent.local === node || parent.value === node || parent.computed) return true;
  const isMember = (parent.type === 'TSQualifiedName' && parent.right === node) || parent.type === 'TSEnumMember';
  return !isMember && !NAMING_KEYS.some(isUnder);
}

/**
 * Tells for a use of a name which declaration it means.
 * @param {string} name
 * @param {Parents} parents
 * @returns {(use: AnyNode) => AnyNode | undefined} It gives the inner scope that declares the name, or none for the top level.
 */
function scopesOf(name, parents) {
  /** @type {Set<AnyNode | undefined>} */
  const scopes = new Set();
  /** @type {(node: AnyNode | undefined, test: (node: AnyNode) => boolean) => AnyNode | undefined} */
  const closest = (node, test) => {
    while (node && !test(node)) node = parents.get(node);
    return node;
  };
  /** @param {AnyNode | null | undefined} pattern */
  const binds = (pattern) => boundBy(pattern).some((identifier) => identifier.name === name);
  for (const [node, parent] of parents) {
    const parameters = Array.isArray(node.params) && !node.type.startsWith('TSTypeP') ? node.params : [node.param];
    if (parameters.some(binds) || (/Expression$/.test(node.type) && binds(node.id))) scopes.add(node);
    else if (/^(?:VariableDeclarator|(?:Function|Class)Declaration)$/.test(node.type) && binds(node.id)) {
      const kinds = parent.kind === 'var' ? /Function|StaticBlock/ : BLOCK;
      scopes.add(closest(parent, ({ type }) => kinds.test(type)));
    }
  }
  return (use) => {
    const parent = parents.get(use);
    // A function's name lies outside it.
    const start = parent?.type === 'FunctionDeclaration' && parent.id === use ? parents.get(parent) : use;
    return closest(start, (node) => scopes.has(node));
  };
}

/** @type {(name: string, parents: Parents) => [AnyNode, AnyNode][]} The variables of that name, with their parents. */
const variablesNamed = (name, parents) =>
  [...parents].filter(([node, parent]) => node.name === name && isVariable(node, parent));

/** @type {(declared: Identifier, parents: Parents) => AnyNode[]} The other places that mean the same variable. */
export function usesOf(declared, parents) {
  const scopeOf = scopesOf(declared.name, parents);
  const named = variablesNamed(declared.name, parents).map(([node]) => node);
  return named.filter((node) => node !== declared && scopeOf(node) === scopeOf(declared));
}

/**
 * Writes both sides of `key: value` or `a as b`, or one where they have come to be the same.
 * @type {(draft: Draft, file: SourceText, sides: AnyNode[], names: string[], joint: string) => void}
 */
export function writePair(draft, file, [left, right], [first, second], joint) {
  const span = { start: left.start, end: right.end };
  if (first === second || left.start === right.start)
    return draft.edit(file, span, first === second ? first : first + joint + second);
  writeName(draft, file, left, first);
  writeName(draft, file, right, second);
}

/** @type {(draft: Draft, file: SourceText, node: AnyNode, name: string) => void} An identifier, or a string. */
export function writeName(draft, file, node, name) {
  const start = node.start + Number(node.type === 'Literal');
  // A typed identifier's span holds its type.
  draft.edit(file, { start, end: node.name ? start + node.name.length : node.end - 1 }, name);
}

/** @type {(draft: Draft, file: SourceText, property: NodeOf<'Property'>, name: string) => void} It keeps its value. */
export function writeKey(draft, file, { key, value }, name) {
  const variable = value.type === 'AssignmentPattern' ? value.left : value;
  if (key.name && variable.type === 'Identifier') writePair(draft, file, [key, variable], [name, variable.name], ': ');
  else writeName(draft, file, key, name);
}

/** @type {(draft: Draft, file: SourceText, parents: Parents, from: string, to: string) => void} One at the top level. */
export function renameVariable(draft, file, parents, from, to) {
  if (RESERVED.has(to)) throw new Failure(`'${to}' is a reserved word`);
  const [scopeOfOld, scopeOfNew] = [from, to].map((name) => scopesOf(name, parents));
  const uses = variablesNamed(from, parents).filter(([node]) => !scopeOfOld(node));
  const isTaken = variablesNamed(to, parents).some(([node]) => !scopeOfNew(node));
  if (isTaken || uses.some(([node]) => scopeOfNew(node))) throw new Failure(`The module already uses the name '${to}'`);
  for (const [node, parent] of uses) {
    if (parents.get(parent)?.source) continue;
    const property = parent.type === 'AssignmentPattern' && parent.left === node ? parents.get(parent) : parent;
    if (property?.type === 'Property' && !property.computed && property.key.name)
      writePair(draft, file, [property.key, node], [property.key.name, to], ': ');
    else writeName(draft, file, node, to);
  }
}
