// Finds where a module may change an object after it has written it, since such an object cannot be taken as it stands.
import { Unknown, doubts, hasMembers } from './facts.mjs';
import { calleeOf, isFunctionNode, isGetterTable, keyOf, placeOf, rewrap } from './syntax.mjs';
import { callOf, enclosing, memberOf, writeTo } from './tree.mjs';

/** @import { SourceText } from '../base/types.js' */
/** @import { AnyNode, Call, Identifier, Member } from './nodes.js' */
/** @import { Tree } from './tree.mjs' */

/** These give back their argument as it was. */
export const IDENTITY = /^Object\.(?:freeze|seal|preventExtensions)$/;
const MUTATOR = /^(?:Object|Reflect)\.(?:assign|set|definePropert(?:y|ies)|deleteProperty)$/;
const READER = /^(?:Object\.(?:keys|hasOwn|isFrozen)|JSON\.stringify|console\.\w+|structuredClone|Array\.isArray)$/;
const LISTER = /^Object\.(?:values|entries)$/;
const READING_METHOD = /^(?:hasOwnProperty|includes|indexOf|join)$/;
/** The nodes that neither change nor keep a value that stands in them. */
const LOOKS_ONLY = /^(?:Export|TS|Unary|Binary|Template|If|ForIn|ExpressionStatement)/;

/** @type {WeakSet<object>} Objects that are frozen where they are written. */
export const frozen = new WeakSet();

/**
 * @param {AnyNode} node
 * @returns {boolean} Whether it is `module.exports`, `exports`, or a member of either.
 */
const isExported = (node) =>
  node.type === 'MemberExpression' ? isExported(node.object) : node.name === 'exports' || node.name === 'module';

/** Follows an object through a module, and casts doubt on each part that may be changed after its declaration. */
export class Changes {
  /** @type {Set<AnyNode>} The variables being followed, since two may hold each other. */
  #following = new Set();
  #file;
  #tree;

  /**
   * @param {SourceText} file
   * @param {Tree} tree
   */
  constructor(file, tree) {
    this.#file = file;
    this.#tree = tree;
  }

  /**
   * @param {Identifier} declaration
   * @param {unknown} value What the variable holds.
   */
  followVariable(declaration, value) {
    if (!hasMembers(value) || this.#following.has(declaration)) return;
    this.#following.add(declaration);
    for (const use of this.#tree.usesOf(declaration)) if (!writeTo(use)) this.follow(use, value);
    this.#following.delete(declaration);
  }

  /**
   * @param {AnyNode} expression
   * @param {unknown} value What it gives.
   * @returns {void}
   */
  follow(expression, value) {
    if (!hasMembers(value)) return;
    const member = memberOf(expression);
    if (member) return this.#followMember(member, value);
    const node = rewrap(expression);
    const { parent } = node;
    switch (parent.type) {
      case 'VariableDeclarator':
        if (parent.id.type === 'Identifier') return this.followVariable(parent.id, value);
        return this.#lose(parent, Object.values(value));
      case 'SpreadElement':
        if (parent.parent.type === 'ObjectExpression') return this.follow(parent.parent, { ...value });
        return this.follow(parent.parent, Object.values(value));
      case 'Property':
        return this.follow(parent.parent, { [keyOf(parent) ?? '']: value });
      case 'ArrayExpression':
        return this.follow(parent, [value]);
      case 'ForOfStatement':
        return this.#lose(parent.right, Object.values(value));
      case 'ConditionalExpression':
      case 'LogicalExpression':
        return this.follow(parent, value);
      case 'AssignmentExpression':
        if (isExported(parent.left) || parent.left.property?.name?.startsWith('__')) return;
        break;
      case 'PropertyDefinition':
        if (parent.static) return;
        break;
      case 'ReturnStatement':
      case 'ArrowFunctionExpression': {
        const { parent: holder } = enclosing(node, isFunctionNode) ?? {};
        if (holder?.type === 'Property' && isGetterTable(holder.parent.parent)) return;
        if (holder?.parent?.parent?.arguments?.[0]?.name === 'exports') return;
        break;
      }
      case 'CallExpression':
        return this.#followArgument(parent, node, value);
    }
    if (!LOOKS_ONLY.test(parent.type)) this.#lose(parent, [value]);
  }

  /**
   * @param {Member} member
   * @param {Record<string, unknown>} object
   */
  #followMember(member, object) {
    const key = keyOf(member);
    const write = writeTo(member);
    const call = callOf(member);
    if (write && !frozen.has(object)) {
      if (key !== undefined && Object.hasOwn(object, key) && !Array.isArray(object)) object[key] = new Unknown();
      else this.#doubt(write, object);
    } else if (call && !Object.hasOwn(object, `${key}`)) {
      if (!READING_METHOD.test(`${key}`)) this.#lose(call, [object]);
    } else if (!write) {
      const exact = key !== undefined && Object.hasOwn(object, key);
      const reached = exact ? [object[key]] : key === undefined || Array.isArray(object) ? Object.values(object) : [];
      if (key !== 'length') for (const inner of reached) this.follow(member, inner);
    }
  }

  /**
   * @param {Call} call
   * @param {AnyNode} argument
   * @param {Record<string, unknown>} value
   */
  #followArgument(call, argument, value) {
    const callee = calleeOf(call);
    if (IDENTITY.test(callee)) this.follow(call, value);
    else if (MUTATOR.test(callee)) {
      if (call.arguments[0] === argument) this.#doubt(call, value);
    } else if (LISTER.test(callee)) this.#lose(call, Object.values(value));
    else if (!READER.test(callee)) this.#lose(call, [value]);
  }

  /**
   * From here on the values are out of sight, which matters only if that happens before the module has loaded.
   * @param {AnyNode} node
   * @param {unknown[]} values
   */
  #lose(node, values) {
    if (!this.#mayRunAtLoad(node)) return;
    const lost = new Set(values);
    for (const value of lost) {
      if (!hasMembers(value)) continue;
      this.#doubt(node, value);
      for (const inner of Object.values(value)) lost.add(inner);
    }
  }

  /**
   * @param {AnyNode} node
   * @param {object} object
   */
  #doubt(node, object) {
    if (!frozen.has(object)) doubts.set(object, placeOf(this.#file, node));
  }

  /**
   * @param {AnyNode} node
   * @param {Set<AnyNode>} [asked] The functions whose callers are being looked at.
   * @returns {boolean}
   */
  #mayRunAtLoad(node, asked = new Set()) {
    let holder = enclosing(
      node,
      (around) => isFunctionNode(around) || (around.type === 'PropertyDefinition' && !around.static),
    );
    if (!holder) return true;
    if (holder.parent.type === 'MethodDefinition') holder = holder.parent;
    if (holder.parent.type === 'ClassBody') holder = holder.parent.parent;
    const { parent } = rewrap(holder);
    const name = holder.type.endsWith('Declaration') ? holder.id : parent.type === 'VariableDeclarator' && parent.id;
    if (!name) return !this.#isOnlyExported(holder) && this.#mayRunAtLoad(holder, asked);
    if (asked.has(holder)) return false;
    asked.add(holder);
    return this.#tree.usesOf(name).some((use) => !this.#isOnlyExported(use) && this.#mayRunAtLoad(use, asked));
  }

  /** @param {AnyNode} node */
  #isOnlyExported(node) {
    const { parent } = rewrap(node);
    return parent.type.startsWith('Export') || (parent.type === 'AssignmentExpression' && isExported(parent.left));
  }
}
