import { Constants } from './constants.mjs';
import { boundBy, nameOf, placeOf } from './syntax.mjs';

/** @import { Import, SourceModule } from '../types.js' */
/** @import { Syntax } from './syntax.mjs' */

/**
 * @typedef {object} Neighbours
 * @property {(specifier: string) => Pick<Import, 'path' | 'failure'>} locate
 * @property {(from: Import, name: string) => { value?: unknown } | undefined} imported `*` names the whole namespace.
 */

const TYPE_ONLY = /^TS(?:Interface|TypeAlias)Declaration$|^TSDeclareFunction$/;

/** @param {Syntax} node */
const isErased = (node) =>
  node.importKind === 'type' || node.exportKind === 'type' || node.declare || TYPE_ONLY.test(node.type);

/**
 * Fills in a module's imports and exports. Nothing keeps the syntax tree afterwards.
 * @param {SourceModule} module
 * @param {Syntax} program
 * @param {Neighbours} neighbours
 */
export function readDeclarations(module, program, { locate, imported }) {
  const constants = new Constants(module);
  /** @type {Set<string>} */
  const variables = new Set();
  /** @type {[string, Syntax, Syntax][]} The name, where it is written, and what it stands for. */
  const exported = [];
  /** @type {Syntax[]} */
  const locals = [];

  /**
   * @param {Syntax} identifier
   * @param {() => unknown} compute
   */
  const bind = (identifier, compute) => {
    constants.bind(identifier, compute);
    return identifier;
  };

  /**
   * @param {Syntax} node
   * @returns {Syntax[]} The identifiers that it declares.
   */
  const declare = (node) => {
    if (node.type !== 'VariableDeclaration') {
      return node.id?.name && /Declaration$/.test(node.type) ? [bind(node.id, () => constants.evaluate(node))] : [];
    }
    return node.declarations.flatMap((/** @type {Syntax} */ { id, init }) =>
      boundBy(id).map((identifier) => {
        if (node.kind !== 'const') variables.add(identifier.name);
        return bind(identifier, () =>
          identifier === id && init ? constants.evaluate(init) : constants.unknown(identifier),
        );
      }),
    );
  };

  /** @param {Syntax} statement */
  const link = ({ type, source, specifiers = [], exported: alias }) => {
    /** @type {Import} */
    const from = { specifier: source.value, at: placeOf(module, source), names: [], ...locate(source.value) };
    module.imports.push(from);
    if (alias) module.exports.set(nameOf(alias), { at: placeOf(module, alias), value: {} });
    else if (type === 'ExportAllDeclaration') module.stars.push(from);
    for (const specifier of specifiers) {
      if (isErased(specifier)) continue;
      const remote = specifier.imported ?? specifier.local;
      const name =
        specifier.type === 'ImportDefaultSpecifier'
          ? 'default'
          : specifier.type === 'ImportNamespaceSpecifier'
            ? '*'
            : nameOf(remote);
      if (name !== '*') from.names.push({ name, at: placeOf(module, remote) });
      if (specifier.exported)
        module.exports.set(nameOf(specifier.exported), {
          at: placeOf(module, specifier.exported),
          via: { from, name },
        });
      else bind(specifier.local, () => (imported(from, name) ?? { value: constants.unknown(specifier) }).value);
    }
  };

  for (const statement of program.body) {
    const { type, declaration } = statement;
    if (isErased(statement) || (declaration && isErased(declaration))) continue;
    if (statement.source) link(statement);
    else if (type === 'ExportDefaultDeclaration') {
      const [identifier] = declare(declaration);
      exported.push([
        'default',
        { start: statement.start, end: statement.start + 'export default'.length },
        identifier ?? declaration,
      ]);
    } else if (type === 'ExportNamedDeclaration') {
      for (const identifier of declaration ? declare(declaration) : [])
        exported.push([identifier.name, identifier, identifier]);
      for (const one of statement.specifiers)
        if (!isErased(one)) exported.push([nameOf(one.exported), one.exported, one.local]);
    } else locals.push(...declare(statement));
  }

  constants.noteChanges(program, variables);
  for (const [name, at, node] of exported)
    module.exports.set(name, { at: placeOf(module, at), value: constants.evaluate(node) });
  const descriptors = locals.filter(({ name }) => /^__(?:deps|link|routes)__$/.test(name) && !module.exports.has(name));
  module.unexported = new Map(descriptors.map((identifier) => [identifier.name, placeOf(module, identifier)]));
}
