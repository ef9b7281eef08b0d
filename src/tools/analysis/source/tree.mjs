// A syntax tree that can be asked what surrounds a node, and which declaration a name refers to.
import { boundBy, isClassNode, isFunctionNode, rewrap, walk } from './syntax.mjs';

/** @import { AnyNode, Call, FunctionNode, Identifier, Member, NodeOf, Program } from './nodes.js' */

const VAR_SCOPES = new Set(['Program', 'StaticBlock', 'TSModuleBlock']);
const NO_SCOPES = /^(?:Export\w+Declaration|SwitchCase|ImportDeclaration)$/;
const THIS_OWNERS = new Set([
  'FunctionDeclaration',
  'FunctionExpression',
  'PropertyDefinition',
  'StaticBlock',
  'Program',
]);

/**
 * @template Key, Item
 * @param {Map<Key, Item[]>} lists
 * @param {Key} key
 * @param {Item} node
 */
const append = (lists, key, node) => lists.get(key)?.push(node) ?? lists.set(key, [node]);

/**
 * The nearest node around `node` that passes a test.
 * @param {AnyNode} node
 * @param {(around: AnyNode) => unknown} test
 * @returns {AnyNode | undefined}
 */
export function enclosing(node, test) {
  for (node = node.parent; node && !test(node);) node = node.parent;
  return node;
}

/**
 * `node.name`, where `node` is the object of a member expression.
 * @param {AnyNode} node
 * @returns {Member | undefined}
 */
export function memberOf(node) {
  const outer = rewrap(node);
  return outer.parent.type === 'MemberExpression' && outer.parent.object === outer ? outer.parent : undefined;
}

/**
 * The call that calls `node`, with or without `new`.
 * @param {AnyNode} node
 * @returns {Call | undefined}
 */
export function callOf(node) {
  const outer = rewrap(node);
  return outer.parent.callee === outer ? /** @type {Call} */ (outer.parent) : undefined;
}

/**
 * Whether a node is given to a call.
 * @param {AnyNode} node
 */
export function isArgument(node) {
  const outer = rewrap(node);
  return Boolean(outer.parent.arguments) && outer.parent.callee !== outer;
}

/**
 * What assigns to, increments or deletes a variable or a member.
 * @param {AnyNode} node
 * @returns {AnyNode | undefined}
 */
export function writeTo(node) {
  const outer = rewrap(node);
  const { parent } = outer;
  if (parent.type === 'UpdateExpression' || parent.operator === 'delete') return parent;
  if (parent.left === outer && /^(?:AssignmentExpression|For(?:In|Of)Statement)$/.test(parent.type)) return parent;
  const inPattern =
    parent.type === 'Property'
      ? parent.value === outer && parent.parent.type === 'ObjectPattern'
      : parent.type === 'RestElement' || (parent.type.endsWith('Pattern') && parent.right !== outer);
  return inPattern ? writeTo(parent) : undefined;
}

/**
 * @param {Identifier} node
 * @param {AnyNode} parent
 */
function isVariable(node, parent) {
  if (parent.type === 'ExportSpecifier') return parent.local === node && !parent.parent.source;
  if (parent.type === 'ImportSpecifier') return parent.local === node;
  if (parent.computed || parent.value === node) return true;
  return parent.key !== node && parent.property !== node && parent.label !== node && parent.exported !== node;
}

/** A syntax tree in which each node knows its `parent`, and each variable its declaration and its uses. */
export class Tree {
  /** @type {Map<string, AnyNode[]>} */
  #byType = new Map();
  /** @type {Map<string, Identifier[]>} Those that have not been sorted into `#uses` yet, by name. */
  #variables = new Map();
  /** @type {Map<AnyNode | string, Identifier[]>} By declaration, or by the name of a global. */
  #uses = new Map();
  /** @type {Map<AnyNode | undefined, AnyNode[]>} */
  #selves = new Map();
  /** @type {Map<AnyNode, NodeOf<'ReturnStatement'>[]>} By function, or in CommonJS by the program. */
  #returns = new Map();
  /** @type {Map<AnyNode | undefined, Map<string, Identifier>>} */
  #scopes = new Map();

  /** @param {Program} program */
  constructor(program) {
    this.program = program;
    walk(program, (node, parent) => {
      node.parent = parent;
      if (node.type === 'Identifier') {
        if (isVariable(node, parent)) append(this.#variables, node.name, node);
        return;
      }
      append(this.#byType, node.type, node);
      if (node.type === 'ThisExpression' || node.type === 'Super') {
        const owner = enclosing(node, ({ type }) => THIS_OWNERS.has(type));
        append(this.#selves, owner, node);
      } else if (node.type === 'ReturnStatement') {
        append(this.#returns, enclosing(node, isFunctionNode) ?? program, node);
      } else this.#declare(node);
    });
  }

  /**
   * Every node of a type, in the order of the text.
   * @template {AnyNode['type']} Type
   * @param {Type} type Any but `Identifier`.
   */
  all(type) {
    return /** @type {NodeOf<Type>[]} */ (this.#byType.get(type)?.toReversed() ?? []);
  }

  /**
   * The identifier that declares a variable. A global has none, and nor has any node but an identifier.
   * @param {AnyNode | null | undefined} identifier
   */
  declarationOf(identifier) {
    if (identifier?.type !== 'Identifier') return undefined;
    // The name of a function declaration belongs outside it, whatever its parameters are called.
    const { parent, name } = identifier;
    const start = parent.id === identifier && parent.type === 'FunctionDeclaration' ? parent : identifier;
    return this.#scopes.get(enclosing(start, (node) => this.#scopes.get(node)?.has(name)))?.get(name);
  }

  /**
   * Each mention of a variable but its declaration, in the order of the text. A pattern has none.
   * @param {AnyNode | null | undefined} declaration
   */
  usesOf(declaration) {
    if (declaration?.type !== 'Identifier') return [];
    return this.#usesOf(declaration.name, declaration).filter((use) => use.start !== declaration.start);
  }

  /** @param {string} name */
  usesOfGlobal(name) {
    return this.#usesOf(name, name);
  }

  /**
   * Sorts all the variables of one name at once, since minified code has thousands of each.
   * @param {string} name
   * @param {AnyNode | string} key
   */
  #usesOf(name, key) {
    for (const use of this.#variables.get(name)?.reverse() ?? [])
      append(this.#uses, this.declarationOf(use) ?? name, use);
    this.#variables.delete(name);
    return this.#uses.get(key) ?? [];
  }

  /**
   * Each `this` and `super` of a function or a field, those in its arrow functions included.
   * @param {AnyNode} owner
   */
  selvesIn(owner) {
    return this.#selves.get(owner)?.toReversed() ?? [];
  }

  /**
   * The expressions that a function returns.
   * @param {FunctionNode} fn
   * @returns {AnyNode[]}
   */
  resultsOf(fn) {
    return fn.body.type === 'BlockStatement' ? this.returnsOf(fn).flatMap(({ argument }) => argument ?? []) : [fn.body];
  }

  /**
   * The one expression that a getter returns. For anything else it gives a node that has no value.
   * @param {AnyNode} getter
   */
  onlyResultOf(getter) {
    const [result, other] = isFunctionNode(getter) ? this.resultsOf(getter) : [];
    return result && !other ? result : getter.parent;
  }

  /** @param {AnyNode} owner A function, or the program. */
  returnsOf(owner) {
    return this.#returns.get(owner) ?? [];
  }

  /** @param {AnyNode} node */
  #declare(node) {
    const { type, id } = node;
    if (node.declare) return;
    const block = () => enclosing(node, (around) => !NO_SCOPES.test(around.type));
    if (type === 'VariableDeclaration') {
      const scope =
        node.kind === 'var'
          ? enclosing(node, (around) => isFunctionNode(around) || VAR_SCOPES.has(around.type))
          : block();
      for (const declarator of node.declarations) this.#bind(scope, declarator.id);
    } else if (
      isFunctionNode(node) ||
      isClassNode(node) ||
      type === 'TSEnumDeclaration' ||
      type === 'TSModuleDeclaration'
    ) {
      if (id?.name) this.#bind(type.endsWith('Declaration') ? block() : node, id);
      for (const parameter of node.params ?? []) this.#bind(node, parameter);
    } else if (type === 'CatchClause') this.#bind(node, node.param);
    else if (node.local && type.startsWith('Import')) this.#bind(this.program, node.local);
  }

  /**
   * @param {AnyNode | undefined} scope
   * @param {AnyNode | null | undefined} pattern
   */
  #bind(scope, pattern) {
    for (const identifier of boundBy(pattern))
      this.#scopes.set(scope, (this.#scopes.get(scope) ?? new Map()).set(identifier.name, identifier));
  }
}
