// Reads the `import` and `export` statements of an ES module.
import { isErased } from './refusals.mjs';
import { boundBy, nameOf, placeOf } from './syntax.mjs';

/** @import { Import, SourceModule } from '../base/types.js' */
/** @import { Constants } from './constants.mjs' */
/** @import { AnyNode, Identifier, Program } from './nodes.js' */

export const DESCRIPTORS = ['__deps__', '__link__', '__routes__'];

/**
 * The name that a specifier asks of another module; `*` for its whole namespace.
 * @param {AnyNode} specifier
 */
export function importedName(specifier) {
  if (specifier.type === 'ImportDefaultSpecifier') return 'default';
  if (specifier.type === 'ImportSpecifier') return nameOf(specifier.imported);
  return specifier.type === 'ExportSpecifier' ? nameOf(specifier.local) : '*';
}

/**
 * @param {AnyNode} node
 * @returns {Identifier[]} The identifiers that it declares.
 */
function declaredBy(node) {
  if (node.type === 'VariableDeclaration') return node.declarations.flatMap(({ id }) => boundBy(id));
  return node.id?.type === 'Identifier' && node.type.endsWith('Declaration') ? [node.id] : [];
}

/**
 * Fills in the imports of an ES module, and the names of its exports.
 * @param {SourceModule} module
 * @param {Program} program
 * @param {(specifier: string) => Partial<Import>} locate
 * @returns {Map<string, AnyNode>} What each of its own exports stands for.
 */
export function readDeclarations(module, program, locate) {
  /** @type {Map<string, AnyNode>} */
  const own = new Map();
  /** @type {Map<string, { from: Import, name: string }>} By local name. */
  const imported = new Map();
  const statements = program.body.filter((statement) => !isErased(statement));

  for (const { type, source, specifiers = [], exported: alias, attributes = [] } of statements) {
    if (!source) continue;
    /** @type {Import} */
    const from = { specifier: nameOf(source), at: placeOf(module, source), names: [], ...locate(nameOf(source)) };
    if (attributes.length) from.attributes = new Map(attributes.map((one) => [nameOf(one.key), nameOf(one.value)]));
    module.imports.push(from);
    if (alias) module.exports.set(nameOf(alias), { at: placeOf(module, alias), via: { from, name: '*' } });
    else if (type === 'ExportAllDeclaration') module.stars.push(from);
    for (const specifier of specifiers) {
      if (isErased(specifier)) continue;
      const via = { from, name: importedName(specifier) };
      if (via.name !== '*')
        from.names.push({ name: via.name, at: placeOf(module, specifier.imported ?? specifier.local) });
      if (specifier.exported)
        module.exports.set(nameOf(specifier.exported), { at: placeOf(module, specifier.exported), via });
      else imported.set(nameOf(specifier.local), via);
    }
  }

  /** @type {(name: string, at: { start: number, end: number }, node: AnyNode, local?: string) => void} */
  const add = (name, at, node, local) => {
    module.exports.set(name, { at: placeOf(module, at), local, via: local ? imported.get(local) : undefined });
    own.set(name, node);
  };
  for (const { type, source, declaration, specifiers, start } of statements) {
    if (type === 'ExportDefaultDeclaration') {
      const [identifier] = declaredBy(declaration);
      add('default', { start, end: start + 'export default'.length }, identifier ?? declaration, identifier?.name);
    } else if (type === 'ExportNamedDeclaration' && !source) {
      for (const one of declaration ? declaredBy(declaration) : []) add(one.name, one, one, one.name);
      for (const one of specifiers)
        if (!isErased(one)) add(nameOf(one.exported), one.exported, one.local, one.local.name);
    }
  }
  noteUnexported(module, statements);
  return own;
}

/**
 * @param {SourceModule} module
 * @param {AnyNode[]} statements
 */
export function noteUnexported(module, statements) {
  for (const statement of statements) {
    for (const identifier of declaredBy(statement)) {
      if (!DESCRIPTORS.includes(identifier.name) || module.exports.has(identifier.name)) continue;
      (module.unexported ??= new Map()).set(identifier.name, {
        at: placeOf(module, identifier),
        statement: placeOf(module, statement),
        lacks: 'export',
      });
    }
  }
}

/**
 * Gives each of a module's own exports its value. Nothing that is kept refers to the syntax tree.
 * @param {SourceModule} module
 * @param {Map<string, AnyNode>} own
 * @param {Constants} constants
 */
export function evaluateExports(module, own, constants) {
  for (const [name, node] of own) Object.assign(module.exports.get(name) ?? {}, { value: constants.evaluate(node) });
}
