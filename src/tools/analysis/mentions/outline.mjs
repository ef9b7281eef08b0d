import { boundBy, calleeOf, keyOf, nameOf, unwrap, walk } from '../source/syntax.mjs';

/** @import { Syntax } from '../source/syntax.mjs' */

const LIBRARY = /^(?:latelink|@teqfw\/di)(?:\/|$)/;
const IDENTITY = /^Object\.(?:freeze|seal|preventExtensions)$/;

/** The methods that give a container or a scope. */
const CHAINED =
  /^(?:use|fork|createScope|provide|alias|contribute|register|useManifest|add(?:NamespaceRoot|Wrapper|P\w+process)|set(?:Importer|Parser|Hardener)|enable[A-Z]\w+)$/;
/** Those of them that no other library is likely to have. */
const TELLING = /^(?:addNamespaceRoot|useManifest|enableTestMode)$/;

const MARKED = /^[\w:~]*[A-Z][A-Za-z\d]*_[\w.-]+\$/;

const EXPECTS_FAILURE = /^(?:rejects|throws|throwsAsync|catch|allSettled|toThrow\w*)$/;

/** What the names in one file stand for, as far as a look at its syntax tells. */
export class Outline {
  /** @type {Syntax[]} */
  nodes = [];
  /** @type {Map<Syntax, Syntax>} */
  parents = new Map();
  /** @type {Map<string, Syntax>} The value of each name that is declared once and never assigned; else undefined. */
  #values = new Map();
  /** @type {Map<string, string>} What each name that is imported from the library is called there. */
  #imports = new Map();

  /** @type {Set<string | undefined>} The names that are used somewhere as only a container is. */
  #takers = new Set();

  /** @param {Syntax} program */
  constructor(program) {
    walk(program, (node, parent) => {
      this.nodes.push(node);
      this.parents.set(node, parent);
      if (node.type === 'VariableDeclarator') this.#declare(node.id, node.init);
      else if (node.type === 'AssignmentExpression') this.#declare(node.left);
      else if (node.type === 'ImportDeclaration') this.#import(node);
      else if (node.type === 'CallExpression') this.#call(node);
      else if (Array.isArray(node.params)) for (const parameter of node.params) this.#declare(parameter);
    });
  }

  /** @type {(pattern: Syntax, value?: Syntax) => void} */
  #declare(pattern, value) {
    for (const identifier of boundBy(pattern)) {
      const isOnly = identifier === pattern && !this.#values.has(identifier.name);
      this.#values.set(identifier.name, isOnly ? value : undefined);
    }
  }

  /** @param {Syntax} call */
  #call({ callee, arguments: [first] }) {
    if (!callee.object?.name) return;
    const method = keyOf(callee) ?? '';
    const takesCode = /^(?:get|getSync|load|construct|provide|register)$/.test(method) && MARKED.test(first?.value);
    if (takesCode || TELLING.test(method)) this.#takers.add(callee.object.name);
  }

  /** @param {Syntax} declaration */
  #import({ source, specifiers }) {
    if (!LIBRARY.test(source.value)) return;
    for (const { local, imported } of specifiers) {
      const isMain = !imported && !/\/(?:fastify|express|vite|pre|Pre)\b/.test(source.value);
      this.#imports.set(local.name, isMain ? 'Container' : nameOf(imported ?? local));
    }
  }

  /** @param {Syntax} callee The library's own name for it, if it was imported from there. */
  importedAs(callee) {
    return this.#imports.get(callee.name);
  }

  /**
   * The expression that another stands for: through constants, their members, casts and `Object.freeze`.
   * @param {Syntax} expression
   * @param {number} [depth] Names may be defined by one another.
   * @returns {Syntax}
   */
  resolve(expression, depth = 0) {
    const node = unwrap(expression);
    if (!node || depth > 20) return node;
    let next;
    if (node.type === 'Identifier') next = this.#values.get(node.name);
    else if (node.type === 'AwaitExpression') next = node.argument;
    else if (node.type === 'CallExpression' && IDENTITY.test(calleeOf(node))) next = node.arguments[0];
    else if (node.type === 'MemberExpression') next = this.property(node.object, keyOf(node), depth + 1);
    return next ? this.resolve(next, depth + 1) : node;
  }

  /** @type {(object: Syntax, name: string | undefined, depth?: number) => Syntax} The value written for one key. */
  property(object, name, depth = 0) {
    const { type, properties } = this.resolve(object, depth) ?? {};
    if (type !== 'ObjectExpression' || name === undefined) return undefined;
    return properties.findLast((/** @type {Syntax} */ entry) => entry.key && keyOf(entry) === name)?.value;
  }

  /** @type {(expression: Syntax, depth?: number) => string | undefined} The string that it always gives. */
  textOf(expression, depth = 0) {
    const node = depth > 20 ? undefined : this.resolve(expression);
    if (node?.type === 'Literal') return typeof node.value === 'string' ? node.value : undefined;
    const joined = node?.type === 'BinaryExpression' && node.operator === '+';
    if (!joined && node?.type !== 'TemplateLiteral') return undefined;
    /** @type {Syntax[]} */
    const operands = joined ? [node.left, node.right] : node.expressions;
    const parts = operands.map((operand) => this.textOf(operand, depth + 1));
    if (parts.includes(undefined)) return undefined;
    if (joined) return parts.join('');
    return String.raw({ raw: node.quasis.map((/** @type {Syntax} */ quasi) => quasi.value.cooked) }, ...parts);
  }

  /**
   * Whether an expression is `seen` to be a container or a scope, or is only `named` like one.
   * @param {Syntax} expression
   * @returns {'seen' | 'named' | undefined}
   */
  containerIn(expression) {
    let named = false;
    for (let steps = 0, written = expression; steps < 1000; steps++) {
      const bare = unwrap(written);
      named ||= /(?:container|scope|^di)$/i.test(bare.name ?? (bare.property && keyOf(bare)) ?? '');
      const node = this.resolve(bare);
      const origin = node.callee && this.importedAs(node.callee);
      if (origin === 'Container' || origin === 'currentScope') return 'seen';
      if (node.type === 'NewExpression') return /Container$/.test(calleeOf(node)) ? 'named' : undefined;
      const method = node.callee?.type === 'MemberExpression' && keyOf(node.callee);
      named ||= this.#takers.has(bare.name) || /container$/i.test(node.callee?.name ?? '');
      if (!method || !CHAINED.test(method)) break;
      if (TELLING.test(method)) return 'seen';
      written = node.callee.object;
    }
    return named ? 'named' : undefined;
  }

  /** @param {Syntax} call Whether the code around it expects that it may fail. */
  isGuarded(call) {
    for (let node = call, parent; (parent = this.parents.get(node)); node = parent) {
      if (parent.type === 'TryStatement' && parent.block === node && parent.handler) return true;
      const named = parent.type === 'CallExpression' ? parent.callee : parent.object === node && parent;
      if (named && EXPECTS_FAILURE.test(named.name ?? (named.property && keyOf(named)))) return true;
    }
    return false;
  }
}
