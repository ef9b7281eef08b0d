// What the names in one file stand for, as far as a look at its syntax tells: constants, and containers.
import { boundBy, calleeOf, keyOf, nameOf, stringOf, unwrap, walk } from '../source/syntax.mjs';

/** @import { AnyNode, Call, NodeOf } from '../source/nodes.js' */
/** @typedef {AnyNode | null | undefined} Expression One that the source may have left out. */

const LIBRARY = /^(?:latelink|@teqfw\/di)(?:\/|$)/;
const IDENTITY = /^Object\.(?:freeze|seal|preventExtensions)$/;

/** The methods that give a container or a scope. */
const CHAINED =
  /^(?:use|fork|createScope|provide|alias|contribute|register|useManifest|add(?:NamespaceRoot|Wrapper|P\w+process)|set(?:Importer|Parser|Hardener)|(?:en|dis)able[A-Z]\w+)$/;
/** Those of them that no other library is likely to have. */
const ONLY_OURS = /^(?:addNamespaceRoot|useManifest|enableTestMode)$/;

/** A code with a marker, such as `App_User$`. */
const MARKED = /^[\w:~]*[A-Z][A-Za-z\d]*_[\w.-]+\$/;

const EXPECTS_FAILURE = /^(?:rejects|throws|throwsAsync|catch|allSettled|toThrow\w*)$/;

export class Outline {
  /** @type {AnyNode[]} */
  nodes = [];
  /** @type {Map<AnyNode, AnyNode>} */
  parents = new Map();
  /** @type {Map<string, Expression>} The value of each name that is declared once and never assigned; else undefined. */
  #values = new Map();
  /** @type {Map<string, string>} What each name that is imported from the library is called there. */
  #imports = new Map();

  /** @type {Set<string | undefined>} The names that are used somewhere as only a container is. */
  #containers = new Set();

  /** @param {AnyNode} program */
  constructor(program) {
    walk(program, (/** @type {AnyNode} */ node, parent) => {
      this.nodes.push(node);
      this.parents.set(node, parent);
      if (node.type === 'VariableDeclarator') this.#declare(node.id, node.init);
      else if (node.type === 'AssignmentExpression') this.#declare(node.left);
      else if (node.type === 'ImportDeclaration') this.#import(node);
      else if (node.type === 'CallExpression') this.#call(node);
      else if (Array.isArray(node.params)) for (const parameter of node.params) this.#declare(parameter);
    });
  }

  /** @type {(pattern: AnyNode, value?: Expression) => void} */
  #declare(pattern, value) {
    for (const identifier of boundBy(pattern)) {
      const isOnly = identifier === pattern && !this.#values.has(identifier.name);
      this.#values.set(identifier.name, isOnly ? value : undefined);
    }
  }

  /** @param {Call} call */
  #call({ callee, arguments: [first] }) {
    if (!callee.object?.name) return;
    const method = keyOf(callee) ?? '';
    const takesCode =
      /^(?:get|getSync|load|construct|provide|register)$/.test(method) && MARKED.test(stringOf(first) ?? '');
    if (takesCode || ONLY_OURS.test(method)) this.#containers.add(callee.object.name);
  }

  /** @param {NodeOf<'ImportDeclaration'>} declaration */
  #import({ source, specifiers }) {
    const specifier = String(source.value);
    if (!LIBRARY.test(specifier)) return;
    for (const { local, imported } of specifiers) {
      const isMain = !imported && !/\/(?:fastify|express|vite|pre|Pre)\b/.test(specifier);
      this.#imports.set(local.name, isMain ? 'Container' : nameOf(imported ?? local));
    }
  }

  /** @param {AnyNode} callee The library's own name for it, if it was imported from there. */
  importedAs(callee) {
    return this.#imports.get(callee.name ?? '');
  }

  /**
   * The expression that another stands for: through constants, their members, casts and `Object.freeze`.
   * @param {Expression} expression
   * @param {number} [depth] Names may be defined by one another.
   * @returns {Expression}
   */
  resolve(expression, depth = 0) {
    /** @type {Expression} */
    const node = unwrap(expression);
    if (!node || depth > 20) return node;
    let next;
    if (node.type === 'Identifier') next = this.#values.get(node.name);
    else if (node.type === 'AwaitExpression') next = node.argument;
    else if (node.type === 'CallExpression' && IDENTITY.test(calleeOf(node))) next = node.arguments[0];
    else if (node.type === 'MemberExpression') next = this.property(node.object, keyOf(node), depth + 1);
    return next ? this.resolve(next, depth + 1) : node;
  }

  /** @type {(object: Expression, name: string | undefined, depth?: number) => Expression} The value written for one key. */
  property(object, name, depth = 0) {
    const node = this.resolve(object, depth);
    if (node?.type !== 'ObjectExpression' || name === undefined) return undefined;
    return node.properties.findLast((entry) => entry.key && keyOf(entry) === name)?.value;
  }

  /** @type {(expression: Expression, depth?: number) => string | undefined} The string that it always gives. */
  textOf(expression, depth = 0) {
    const node = depth > 20 ? undefined : this.resolve(expression);
    if (node?.type === 'Literal') return typeof node.value === 'string' ? node.value : undefined;
    const isSum = node?.type === 'BinaryExpression' && node.operator === '+';
    const operands = isSum ? [node.left, node.right] : node?.type === 'TemplateLiteral' && node.expressions;
    if (!node || !operands) return undefined;
    const parts = operands.map((operand) => this.textOf(operand, depth + 1));
    if (parts.includes(undefined)) return undefined;
    if (!node.quasis) return parts.join('');
    return String.raw({ raw: node.quasis.map((quasi) => quasi.value.cooked ?? '') }, ...parts);
  }

  /**
   * Whether an expression is `seen` to be a container or a scope, or is only `named` like one.
   * @param {AnyNode} expression
   * @returns {'seen' | 'named' | undefined}
   */
  containerIn(expression) {
    let named = false;
    for (let steps = 0, written = expression; steps < 1000; steps++) {
      /** @type {AnyNode} */
      const inner = unwrap(written);
      named ||= /(?:container|scope|^di)$/i.test(inner.name ?? keyOf(inner) ?? '');
      const node = this.resolve(inner) ?? inner;
      const origin = node.callee && this.importedAs(node.callee);
      if (origin === 'Container' || origin === 'currentScope') return 'seen';
      if (node.type === 'NewExpression') return /Container$/.test(calleeOf(node)) ? 'named' : undefined;
      const member = node.callee?.type === 'MemberExpression' ? node.callee : undefined;
      const method = member && keyOf(member);
      named ||= this.#containers.has(inner.name) || /container$/i.test(node.callee?.name ?? '');
      if (!method || !CHAINED.test(method)) break;
      if (ONLY_OURS.test(method)) return 'seen';
      written = member.object;
    }
    return named ? 'named' : undefined;
  }

  /** @param {AnyNode} call Whether the code around it expects that it may fail. */
  isGuarded(call) {
    for (let node = call, parent; (parent = this.parents.get(node)); node = parent) {
      if (parent.type === 'TryStatement' && parent.block === node && parent.handler) return true;
      const named = parent.type === 'CallExpression' ? parent.callee : parent.object === node && parent;
      if (named && EXPECTS_FAILURE.test(named.name ?? keyOf(named) ?? '')) return true;
    }
    return false;
  }
}
