// Finds syntax that acorn parses and Node refuses, and tells what is gone from TypeScript once its types are stripped.
import { isTypeScript } from './parse.mjs';
import { NODE_MAJOR } from './platform.mjs';
import { placeOf } from './syntax.mjs';
import { enclosing } from './tree.mjs';

/** @import { Problem, SourceText } from '../base/types.js' */
/** @import { AnyNode } from './nodes.js' */
/** @import { Tree } from './tree.mjs' */

/** @type {[type: AnyNode['type'], what: string, instead: string][]} TypeScript that stands for code, and so cannot be erased. */
const NOT_ERASABLE = [
  ['TSEnumDeclaration', 'an enum', "Write an object with 'as const'"],
  ['TSModuleDeclaration', 'a namespace that holds values', 'Export the values from a module'],
  ['TSParameterProperty', 'a parameter property', 'Declare the field, and assign it in the constructor'],
  ['TSImportEqualsDeclaration', "'import … ='", "Write 'import … from', or 'const … = require(…)'"],
  ['TSExportAssignment', "'export ='", "Write 'export default', or 'module.exports ='"],
  ['TSTypeAssertion', "'<Type>value'", "Write 'value as Type'"],
];

/**
 * Whether a statement or a specifier is gone once the types are stripped.
 * @param {AnyNode} node
 * @returns {boolean}
 */
export function isErased(node) {
  if (node.importKind === 'type' || node.exportKind === 'type' || node.declare) return true;
  if (node.declaration) return isErased(node.declaration);
  if (node.type === 'TSModuleDeclaration') return [node.body?.body ?? node.body ?? []].flat().every(isErased);
  return /^TS(?:Interface|TypeAlias)Declaration$|^TSDeclareFunction$/.test(node.type);
}

/**
 * What parses, and is still refused by the Node that runs the analysis.
 * @param {SourceText} file
 * @param {Tree} tree
 * @param {boolean} forNewerNode Whether the project asks for a newer Node than this one.
 * @returns {Generator<Problem>}
 */
export function* refusalsIn(file, tree, forNewerNode) {
  /** @type {(node: AnyNode, message: string, hint: string, code?: string) => Problem} */
  const refusal = (node, message, hint, code = 'E_LOAD') => ({ code, message, hint, at: placeOf(file, node) });
  const node = `Node ${process.versions.node}`;
  const stripping = isTypeScript(file.path) && Reflect.get(process.features, 'typescript') === 'strip';
  for (const [type, what, instead] of stripping ? NOT_ERASABLE : []) {
    for (const found of tree.all(type))
      if (!isErased(found) && !enclosing(found, isErased)) yield refusal(found, `Node cannot strip ${what}`, instead);
  }
  const [markup] = file.path.endsWith('x') ? [] : [...tree.all('JSXElement'), ...tree.all('JSXFragment')];
  if (markup) yield refusal(markup, 'Node has no JSX', 'Compile the file');
  for (const found of tree.all('Decorator'))
    yield refusal(found, `${node} has no decorators`, 'Call the function yourself, or compile the file');
  for (const found of tree.all('PropertyDefinition'))
    if (found.accessor) yield refusal(found, `${node} has no 'accessor' fields`, 'Write a getter and a setter');
  for (const found of NODE_MAJOR < 24 && !forNewerNode ? tree.all('VariableDeclaration') : [])
    if (found.kind.endsWith('using')) yield refusal(found, `${node} has no 'using'`, "Write 'try' and 'finally'");
  // The parser leaves no value where this engine refuses the pattern.
  for (const found of forNewerNode ? [] : tree.all('Literal'))
    if (found.regex && !found.value) yield refusal(found, `${node} refuses this pattern`, 'Write it in older syntax');
  for (const found of isTypeScript(file.path) ? tree.all('ExportSpecifier') : []) {
    if (found.parent.source || isErased(found) || enclosing(found, isErased)) continue;
    const declared = tree.declarationOf(found.local);
    if (!declared || isErased(declared.parent) || (declared.parent.local && isErased(declared.parent.parent)))
      yield refusal(found, `'${found.local.name}' is only a type`, `Write 'type ${found.local.name}'`);
  }
  for (const { superClass: base, parent } of tree.all('ClassDeclaration')) {
    const atTop = parent.type === 'Program' || parent.parent.type === 'Program';
    if (atTop && base?.name && !tree.declarationOf(base) && !(base.name in globalThis)) {
      const hint = 'Import it; on Node the module loads only if something has set that global first';
      yield refusal(base, `Cannot tell what '${base.name}' is: ${node} has no such global`, hint, 'W_UNREADABLE');
    }
  }
}
