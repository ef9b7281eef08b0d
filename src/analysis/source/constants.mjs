import { isFunction, isRecord } from '../../seam/shared.mjs';
import { Unknown, doubts, places, signatures, stubFunction } from './facts.mjs';
import { classSignature, functionSignature } from './signature.mjs';
import { boundBy, calleeOf, keyOf, placeOf, unwrap, walk } from './syntax.mjs';

/** @import { Place, SourceText } from '../types.js' */
/** @import { Syntax } from './syntax.mjs' */

const IDENTITY = /^Object\.(?:freeze|seal|preventExtensions)$/;
const MUTATOR = /^(?:Object|Reflect)\.(?:assign|set|definePropert(?:y|ies)|deleteProperty)$/;

/**
 * @param {unknown} value
 * @returns {value is Record<string, unknown>}
 */
export const isKnownObject = (value) => isRecord(value) && !(value instanceof Unknown);

/** @param {unknown} value */
const isText = (value) => typeof value === 'string' || typeof value === 'number';

/** Works out the values of a module's top-level names, as far as that needs no code to run. */
export class Constants {
  /** @type {Map<string, () => unknown>} */
  #bindings = new Map();
  #file;

  /** @param {SourceText} file */
  constructor(file) {
    this.#file = file;
  }

  /**
   * @param {Syntax} identifier
   * @param {() => unknown} compute Called once, when the name is first needed.
   */
  bind(identifier, compute) {
    this.#bindings.set(identifier.name, () => {
      // A name that needs itself meets this.
      this.#bindings.set(identifier.name, () => this.unknown(identifier));
      const value = compute();
      this.#bindings.set(identifier.name, () => value);
      return value;
    });
  }

  /** @param {Syntax} node */
  unknown(node) {
    return new Unknown(placeOf(this.#file, node));
  }

  /**
   * Casts doubt on every name that is assigned again, and every object that is written to.
   * @param {Syntax} program
   * @param {Set<string>} variables The names that are no constants.
   */
  noteChanges(program, variables) {
    /** @type {[string, Syntax][]} */
    const written = [];
    walk(program, (node) => {
      const called = node.type === 'CallExpression' && MUTATOR.test(calleeOf(node));
      let target = unwrap(
        called
          ? node.arguments[0]
          : node.type === 'AssignmentExpression'
            ? node.left
            : node.operator === 'delete' && node.argument,
      );
      if (!target) return;
      if (!called && target.type !== 'MemberExpression') {
        for (const { name } of boundBy(target))
          if (variables.has(name)) this.#bindings.set(name, () => this.unknown(node));
        return;
      }
      while (target.type === 'MemberExpression') target = unwrap(target.object);
      written.push([target.name, node]);
    });
    for (const { expression: call } of program.body) {
      if (call?.type !== 'CallExpression' || IDENTITY.test(calleeOf(call))) continue;
      for (const argument of call.arguments) written.push([argument.name, call]);
    }
    for (const [name, node] of written) {
      const value = this.#bindings.get(name)?.();
      if (isKnownObject(value)) doubts.set(value, placeOf(this.#file, node));
    }
  }

  /**
   * @param {Syntax} expression
   * @returns {unknown}
   */
  evaluate(expression) {
    const node = unwrap(expression);
    switch (node.type) {
      case 'Literal':
        return node.value;
      case 'Identifier':
        return this.#bindings.has(node.name)
          ? this.#bindings.get(node.name)?.()
          : node.name === 'undefined'
            ? undefined
            : this.unknown(node);
      case 'TemplateLiteral': {
        const parts = node.expressions.map((/** @type {Syntax} */ part) => this.evaluate(part));
        const raw = node.quasis.map((/** @type {Syntax} */ quasi) => quasi.value.cooked);
        return parts.every(isText) ? String.raw({ raw }, ...parts) : this.unknown(node);
      }
      case 'BinaryExpression': {
        const sides = node.operator === '+' ? [this.evaluate(node.left), this.evaluate(node.right)] : [];
        return sides.every(isText) && sides.some((side) => typeof side === 'string')
          ? sides.join('')
          : this.unknown(node);
      }
      case 'MemberExpression': {
        const [object, key] = [this.evaluate(node.object), this.#key(node)];
        return isKnownObject(object) && !doubts.has(object) && key !== undefined && key in object
          ? object[key]
          : this.unknown(node);
      }
      case 'ObjectExpression':
        return this.#object(node);
      case 'ArrayExpression':
        return [];
      case 'CallExpression':
        return IDENTITY.test(calleeOf(node)) && node.arguments.length
          ? this.evaluate(node.arguments[0])
          : this.unknown(node);
      case 'NewExpression':
        return /^(?:Proxy|Function)$/.test(calleeOf(node)) ? this.unknown(node) : this.#instance(node);
      case 'TSEnumDeclaration':
        return this.#instance(node);
      case 'ClassDeclaration':
      case 'ClassExpression': {
        const parent = node.superClass && this.evaluate(node.superClass);
        return stubFunction(classSignature(this.#file, node, isFunction(parent) ? signatures.get(parent) : undefined));
      }
      case 'FunctionDeclaration':
      case 'FunctionExpression':
      case 'ArrowFunctionExpression':
        return stubFunction(functionSignature(this.#file, node));
      default:
        return this.unknown(node);
    }
  }

  /** @param {Syntax} node Something that gives an object, whose properties are not known. */
  #instance(node) {
    const object = Object.create(null);
    doubts.set(object, placeOf(this.#file, node));
    return object;
  }

  /** @param {Syntax} node A property or a member. */
  #key(node) {
    const key = keyOf(node) ?? this.evaluate(node.key ?? node.property);
    return isText(key) ? String(key) : undefined;
  }

  /** @param {Syntax} node */
  #object(node) {
    /** @type {Record<string, unknown>} */
    const object = Object.create(null);
    /** @type {Map<string, { key: Place, value: Place }>} */
    const written = new Map();
    places.set(object, written);
    for (const property of node.properties) {
      const spread = property.type === 'SpreadElement' && this.evaluate(property.argument);
      const key = property.key && this.#key(property);
      if (isKnownObject(spread)) {
        Object.assign(object, spread);
        for (const [name, place] of places.get(spread) ?? []) written.set(name, place);
        const doubt = doubts.get(spread);
        if (doubt) doubts.set(object, doubt);
      } else if (key === undefined) doubts.set(object, placeOf(this.#file, property.key ?? property));
      // Written plainly, that key sets the prototype instead of a property.
      else if (key !== '__proto__' || property.computed) {
        object[key] = property.kind === 'init' ? this.evaluate(property.value) : this.unknown(property);
        written.set(key, { key: placeOf(this.#file, property.key), value: placeOf(this.#file, property.value) });
      }
    }
    return object;
  }
}
