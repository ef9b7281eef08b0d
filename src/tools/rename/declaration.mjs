// Renames an export in the file that declares it: its variable, and its keys in `__deps__`, `__link__` and `__routes__`.
import { Outline } from '../analysis/mentions/outline.mjs';
import { parseSource } from '../analysis/mentions/parse.mjs';
import { boundBy, keyOf, nameOf, stringOf } from '../analysis/source/syntax.mjs';
import { parentsIn, renameVariable, writeKey, writeName, writePair } from './bindings.mjs';

/** @import { Expression } from '../analysis/mentions/outline.mjs' */
/** @import { SourceText } from '../analysis/project/types.js' */
/** @import { AnyNode } from '../analysis/source/nodes.js' */
/** @import { ExportJob } from './importers.mjs' */

const DESCRIPTOR = /^__(?:deps|link|routes)__$/;

/** @param {Expression} node */
const isExports = (node) => node?.name === 'exports' || (node?.object?.name === 'module' && keyOf(node) === 'exports');

/**
 * What a node gives a descriptor of the module as its value. A class's own has no keys for exports.
 * @type {(node: AnyNode) => Expression}
 */
function descriptorIn(node) {
  if (node.type === 'VariableDeclarator') return DESCRIPTOR.test(node.id.name ?? '') ? node.init : undefined;
  if (node.type === 'ExportSpecifier') return DESCRIPTOR.test(nameOf(node.exported)) ? node.local : undefined;
  if (node.type === 'Property') return DESCRIPTOR.test(keyOf(node) ?? '') ? node.value : undefined;
  return node.type === 'AssignmentExpression' && DESCRIPTOR.test(keyOf(node.left) ?? '') ? node.right : undefined;
}

/** @type {(job: ExportJob, file: SourceText) => void} */
export function renameDeclaration({ draft, from, to }, file) {
  const program = parseSource(file);
  const [outline, parents] = [new Outline(program), parentsIn(program)];
  /** @type {(object: Expression, isDescriptor?: boolean) => void} */
  const renameKey = (object, isDescriptor) => {
    for (const property of outline.resolve(object)?.properties ?? []) {
      if (property.type !== 'Property') renameKey(property.argument, isDescriptor);
      // In a flat `__deps__` the key is the name of a dependency.
      else if (keyOf(property) === from && !(isDescriptor && outline.textOf(property.value) !== undefined))
        writeKey(draft, file, property, to);
    }
  };
  let isVariable = false;
  for (const [node, parent] of parents) {
    renameKey(descriptorIn(node), true);
    if (node.type === 'ExportSpecifier' && nameOf(node.exported) === from)
      writePair(draft, file, [node.local, node.exported], [nameOf(node.local), to], ' as ');
    else if (node.type === 'ExportAllDeclaration' && node.exported && nameOf(node.exported) === from)
      writeName(draft, file, node.exported, to);
    else if (node.type === 'MemberExpression' && isExports(node.object) && keyOf(node) === from)
      writeName(draft, file, node.property, to);
    else if (node.type === 'AssignmentExpression' && isExports(node.left)) renameKey(node.right);
    else if (node.callee && isExports(node.arguments[0]) && stringOf(node.arguments[1]) === from)
      writeName(draft, file, node.arguments[1], to);
    else if (parent?.type === 'ExportNamedDeclaration' && parent.declaration === node) {
      const identifiers = node.declarations?.flatMap(({ id }) => boundBy(id)) ?? boundBy(node.id);
      isVariable ||= identifiers.some(({ name }) => name === from);
    }
  }
  if (!isVariable) return;
  for (const [node, parent] of parents) {
    // `export { Old as Other }`, beside the declaration.
    if (node.type === 'ExportSpecifier' && node.local.name === from && !parent.source)
      writePair(draft, file, [node.local, node.exported], [to, nameOf(node.exported)], ' as ');
  }
  renameVariable(draft, file, parents, from, to);
  const inJsDoc = new RegExp(`(?<=\\*\\s@\\w+\\s*\\{[^}\\n]*)(?<![\\w$.'"])${from}(?![\\w$]|\\??:)`, 'g');
  for (const { index } of file.text.matchAll(inJsDoc)) draft.edit(file, { start: index, end: index + from.length }, to);
}
