// Evaluates a module's literals, constants and functions without running it. What cannot be told becomes an `Unknown`.
import { isFunction } from '../../../core/seam/shared.mjs';
import { Changes, IDENTITY, frozen } from './changes.mjs';
import { functionFrom } from './compiled.mjs';
import { Unknown, doubts, isDescriptor, isKnownObject, openSignature, signatureOf, stubFunction } from './facts.mjs';
import { evaluateArray, evaluateKey, evaluateObject, isText } from './literals.mjs';
import { readSignature } from './signature.mjs';
import { calleeOf, isClassNode, isFunctionNode, isInterop, keyOf, placeOf, unwrap } from './syntax.mjs';
import { enclosing, writeTo } from './tree.mjs';

/** @import { SourceText } from '../base/types.js' */
/** @import { AnyNode, Call, Identifier } from './nodes.js' */
/** @import { Tree } from './tree.mjs' */

/** Works out the values of a module's expressions, as far as that needs no code to run. */
export class Constants {
  /** @type {Map<AnyNode, unknown>} By the identifier that declares it, or the function that it is. */
  #values = new Map();
  #borrowed;

  /**
   * @param {SourceText} file
   * @param {Tree} tree
   * @param {(node: AnyNode) => unknown} borrowed The value of an import specifier, or of a call of `require`.
   */
  constructor(file, tree, borrowed) {
    this.file = file;
    this.tree = tree;
    this.changes = new Changes(file, tree);
    this.#borrowed = borrowed;
  }

  /** @param {AnyNode} node */
  unknown(node) {
    return new Unknown(placeOf(this.file, node));
  }

  /**
   * @param {AnyNode} expression
   * @returns {unknown}
   */
  evaluate(expression) {
    const node = unwrap(expression);
    if (isFunctionNode(node) || isClassNode(node))
      return this.#once(node, () => stubFunction(readSignature(this, node)));
    switch (node.type) {
      case 'Literal':
        return node.regex ? this.#instance(node) : node.value;
      case 'Identifier':
        return this.#variable(node);
      case 'ThisExpression':
      case 'Super':
        return this.#staticSelf(node);
      case 'TemplateLiteral': {
        const parts = node.expressions.map((part) => this.evaluate(part));
        const raw = node.quasis.map((quasi) => quasi.value.cooked ?? '');
        return parts.every(isText) ? String.raw({ raw }, ...parts) : this.unknown(node);
      }
      case 'BinaryExpression': {
        const sides = node.operator === '+' ? [this.evaluate(node.left), this.evaluate(node.right)] : [];
        return sides.every(isText) && sides.some((side) => typeof side === 'string')
          ? sides.join('')
          : this.unknown(node);
      }
      // Minifiers write `undefined`, `true` and `false` so.
      case 'UnaryExpression':
        if (node.operator === 'void') return undefined;
        return node.operator === '!' && node.argument.type === 'Literal' ? !node.argument.value : this.unknown(node);
      case 'SequenceExpression':
        return this.evaluate(node.expressions[node.expressions.length - 1]);
      case 'AssignmentExpression':
        return node.operator === '=' ? this.evaluate(node.right) : this.unknown(node);
      case 'MemberExpression':
        return this.#member(this.evaluate(node.object), node);
      case 'ObjectExpression':
        return this.#once(node, () => evaluateObject(this, node));
      case 'ArrayExpression':
        return this.#once(node, () => evaluateArray(this, node));
      case 'CallExpression':
        return this.#call(node);
      case 'NewExpression':
        return /^(?:Proxy|Function)$/.test(calleeOf(node)) ? this.unknown(node) : this.#instance(node);
      default:
        return this.unknown(node);
    }
  }

  /**
   * An object literal with `Unknown` for each of its values, which saves reading the modules that they come from.
   * @param {AnyNode | undefined} expression Anything else is unknown.
   */
  keysOnly(expression) {
    const node = unwrap(expression);
    if (node?.type === 'ObjectExpression') return evaluateObject(this, node, (value) => this.unknown(value));
    return node && this.unknown(node);
  }

  /**
   * In a static member, `this` is the class and `super` is its base.
   * @param {AnyNode} node
   */
  #staticSelf(node) {
    const member = enclosing(node, ({ parent }) => parent?.type === 'ClassBody');
    const isOwn = enclosing(node, (around) => around === member || /^Function/.test(around.type));
    const isStatic = member?.static || member?.type === 'StaticBlock';
    const type = isStatic && (isOwn === member || isOwn === member.value) ? member.parent.parent : undefined;
    const self = node.type === 'Super' ? type?.superClass : type;
    return self ? this.evaluate(self) : this.unknown(node);
  }

  /**
   * @param {AnyNode} node
   * @param {() => unknown} compute
   */
  #once(node, compute) {
    if (!this.#values.has(node)) {
      // What needs itself meets this.
      this.#values.set(node, this.unknown(node));
      this.#values.set(node, compute());
    }
    return this.#values.get(node);
  }

  /** @param {Identifier} identifier */
  #variable(identifier) {
    const declaration = this.tree.declarationOf(identifier);
    if (!declaration) {
      if (identifier.name === 'undefined') return undefined;
      const global = /^[A-Z]/.test(identifier.name) && Reflect.get(globalThis, identifier.name);
      return isFunction(global) ? global : this.unknown(identifier);
    }
    if (this.#values.has(declaration)) return this.#values.get(declaration);
    const value = this.#once(declaration, () => this.#initial(declaration));
    this.changes.followVariable(declaration, value);
    return value;
  }

  /** @param {Identifier} declaration */
  #initial(declaration) {
    const { parent } = declaration;
    if (parent.type.startsWith('Import')) return this.#borrowed(parent);
    const constant = parent.parent.kind === 'const';
    const write = !constant && this.tree.usesOf(declaration).map(writeTo).find(Boolean);
    if (write) return this.unknown(write);
    if (parent.type === 'TSEnumDeclaration') return this.#instance(parent);
    if (parent.id === declaration && parent.type !== 'VariableDeclarator') return this.evaluate(parent);
    if (parent.id === declaration && parent.init) return this.evaluate(parent.init);
    const from = parent.type === 'Property' && parent.parent.parent.init;
    return from ? this.#member(this.evaluate(from), parent) : this.unknown(declaration);
  }

  /**
   * @param {unknown} object
   * @param {AnyNode} node A property or a member.
   */
  #member(object, node) {
    const key = evaluateKey(this, node);
    const declared = isDescriptor(key) && signatureOf(object)?.statics[key];
    if (declared) return declared.value;
    // A built-in may be a class that holds others, as `events` is.
    if (isFunction(object) && !signatureOf(object) && /^[A-Z]/.test(`${key}`)) return Reflect.get(object, `${key}`);
    return isKnownObject(object) && !doubts.has(object) && key !== undefined && key in object
      ? object[key]
      : this.unknown(node);
  }

  /** @param {Call} node */
  #call(node) {
    const [callee, [first]] = [calleeOf(node), node.arguments];
    if (callee === 'require') return this.#borrowed(node);
    if (first && IDENTITY.test(callee)) {
      const value = this.evaluate(first);
      if (callee.endsWith('freeze') && /^(?:Object|Array)Expression$/.test(unwrap(first).type))
        frozen.add(Object(value));
      return value;
    }
    if (first && isInterop(node)) {
      const value = this.evaluate(first);
      return isKnownObject(value) && value.__esModule ? value : { ...(isKnownObject(value) && value), default: value };
    }
    if (node.callee.object && keyOf(node.callee) === 'bind' && isFunction(this.evaluate(node.callee.object)))
      return stubFunction(openSignature());
    const source = functionFrom(this.tree, node);
    const made = source && this.evaluate(source);
    return isFunction(made) ? made : this.unknown(node);
  }

  /** @param {AnyNode} node Something that gives an object, whose properties are not known. */
  #instance(node) {
    const object = Object.create(null);
    doubts.set(object, placeOf(this.file, node));
    return object;
  }
}
