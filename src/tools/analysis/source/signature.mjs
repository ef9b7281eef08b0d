import { isFunction } from '../../../core/seam/shared.mjs';
import { platformSignature, signatureOf } from './facts.mjs';
import { classInstance, resultInstance } from './instance.mjs';
import { isClassNode, isFunctionNode, keyOf, placeOf, rewrap, unwrap } from './syntax.mjs';
import { callOf, enclosing, memberOf, writeTo } from './tree.mjs';

/** @import { Signature, Taken } from '../base/types.js' */
/** @import { Constants } from './constants.mjs' */
/** @import { Syntax } from './syntax.mjs' */

/**
 * The fields that are written on a dependency, directly or through the field of `this` that keeps it.
 * @param {Constants} constants
 * @param {Syntax[]} uses The expressions that give the dependency.
 * @returns {Taken['writes']}
 */
function writesThrough({ file, tree }, uses) {
  const kept = uses.flatMap((use) => {
    const { left, right, operator } = rewrap(use).parent;
    const type =
      operator === '=' &&
      unwrap(right) === use &&
      left.object?.type === 'ThisExpression' &&
      enclosing(use, isClassNode);
    const mentions = (type ? type.body.body : [])
      .flatMap((/** @type {Syntax} */ member) => (member.static ? [] : [member, member.value]))
      .flatMap((/** @type {Syntax} */ owner) => tree.selvesIn(owner).map(memberOf))
      .filter((/** @type {Syntax} */ member) => member && keyOf(member) === keyOf(left));
    return mentions.filter(writeTo).length === 1 ? mentions : [];
  });
  return [...uses, ...kept].flatMap((use) => {
    const member = memberOf(use);
    return member && writeTo(member) ? [{ field: keyOf(member), at: placeOf(file, member) }] : [];
  });
}

/**
 * `super(…)`, or as ES5 has it, a call that is given `this` first.
 * @param {Syntax} node
 */
function callsParent({ callee, arguments: given = [] }) {
  const self = given.slice(0, 2).map((/** @type {Syntax} */ one) => one.callee?.object?.elements?.[0] ?? one);
  return callee?.type === 'Super' || self.some((/** @type {Syntax} */ one) => one.type === 'ThisExpression');
}

/**
 * Whether an expression is called, read from or kept in a field as it is.
 * @param {Syntax} node
 */
function isAssumed(node) {
  const { parent } = rewrap(node);
  if (node.optional) return false;
  if (memberOf(node) || callOf(node)) return !parent.optional;
  return parent.operator === '=' && parent.left.object?.type === 'ThisExpression';
}

/** Gathers what a function takes from its first parameter. */
class Parameter {
  #constants;
  #base;

  /**
   * @param {Constants} constants
   * @param {Syntax} fn
   * @param {Base} [base] Of the class whose constructor it is.
   */
  constructor(constants, fn, base) {
    this.#constants = constants;
    this.#base = base;
    const { file, tree } = constants;
    const found = fn.params.find((/** @type {Syntax} */ param) => param.name !== 'this');
    const declared = found?.parameter ?? found;
    const first = declared?.type === 'AssignmentPattern' ? declared.left : declared;
    /** @type {Signature} */
    this.signature = {
      isClass: false,
      declaresParameter: Boolean(declared) && !(base && first.type === 'RestElement'),
      taken: [],
      open: Boolean(found?.parameter),
    };
    if (first?.type === 'ObjectPattern') this.#destructure(first, true);
    else if (first?.type === 'Identifier') {
      this.signature.parameter = {
        name: first.name,
        at: placeOf(file, { start: first.start, end: first.start + first.name.length }),
      };
      this.#follow(first);
    } else if (first?.type === 'RestElement' && first.argument.name)
      tree.usesOf(first.argument).forEach((use) => this.#spread(use));
    else if (first) this.signature.open = true;
    const second = fn.params[fn.params.indexOf(found) + 1];
    if (second?.name && !second.optional && tree.usesOf(second).length && tree.usesOf(second).every(isAssumed))
      this.signature.second = { name: second.name, at: placeOf(file, second) };
    for (const use of tree.usesOfGlobal('arguments'))
      if (enclosing(use, ({ type }) => type.startsWith('Function')) === fn) this.#spread(use);
    for (const self of base ? tree.selvesIn(fn) : []) if (self.parent.callee === self) this.#withhold(self.parent);
  }

  /**
   * @param {Syntax} pattern
   * @param {boolean} inSignature
   */
  #destructure(pattern, inSignature) {
    const { file, tree } = this.#constants;
    for (const property of pattern.properties) {
      const name = property.key && keyOf(property);
      if (property.type === 'RestElement') this.#follow(property.argument);
      else if (name === undefined) {
        this.signature.open = true;
        if (inSignature) this.signature.unreadable = placeOf(file, property.key);
      } else {
        const required = property.value.type !== 'AssignmentPattern';
        const local = required ? property.value : property.value.left;
        const uses = local.name ? tree.usesOf(local) : [];
        const used = !local.name || local.name.startsWith('_') || uses.length > 0;
        const writes = uses.some(writeTo) ? [] : writesThrough(this.#constants, uses);
        this.signature.taken.push({ name, at: placeOf(file, property.key), required, inSignature, used, writes });
      }
    }
  }

  /** @param {Syntax} variable One that holds the dependencies, or the rest of them. */
  #follow(variable) {
    const { file, tree } = this.#constants;
    for (const use of tree.usesOf(variable)) {
      const { parent } = rewrap(use);
      const member = memberOf(use);
      const name = member && keyOf(member);
      const literal = parent.type === 'SpreadElement' && parent.parent.type === 'ObjectExpression' && parent.parent;
      if (parent.type === 'VariableDeclarator' && parent.id.type === 'ObjectPattern')
        this.#destructure(parent.id, false);
      else if (name !== undefined) {
        const [at, writes] = [placeOf(file, member.property), writesThrough(this.#constants, [member])];
        this.signature.taken.push({
          name,
          at,
          required: false,
          assumed: isAssumed(member),
          inSignature: false,
          used: true,
          writes,
        });
      } else this.#passOn(literal || use, literal ? keysOf(literal) : []);
    }
  }

  /** @param {Syntax} use Of all the arguments. */
  #spread(use) {
    const { parent } = use;
    if (parent.type === 'SpreadElement') this.#passOn(parent, []);
    else this.signature.open = true;
    // ES5 has a loop copy a rest parameter. Apart from that, the linker takes `arguments[0]` alone for no parameter.
    const indexed = use.name === 'arguments' && parent.object === use && parent.computed;
    const copy = indexed && parent.parent.right === parent && parent.parent.left.object;
    const { tree } = this.#constants;
    const rest = this.#base && copy?.name && tree.declarationOf(copy);
    for (const mention of rest ? tree.usesOf(rest) : []) if (mention !== copy) this.#spread(mention);
    if (indexed) return;
    const counting =
      enclosing(use, (node) => node.type === 'ForStatement' || isFunctionNode(node)).type === 'ForStatement';
    if (!this.#base || !(counting || enclosing(use, callsParent))) this.signature.declaresParameter = true;
    else {
      this.signature.declaresParameter ||= this.#base.signature?.declaresParameter ?? true;
      this.signature.unreadable ??= this.#base.signature ? this.#base.signature.unreadable : this.#base.at;
    }
  }

  /**
   * @param {Syntax} argument Something that holds the dependencies.
   * @param {string[]} supplied The names that it holds beside them.
   */
  #passOn(argument, supplied) {
    const outer = rewrap(argument);
    const { callee, arguments: given } = outer.parent;
    const base = callee?.type === 'Super' && given[0] === outer ? this.#base : undefined;
    this.signature.open ||= base?.signature?.open ?? true;
    if (base) this.signature.forwards = supplied;
    if (base) this.signature.taken.push(...inherited(base, false).filter(({ name }) => !supplied.includes(name)));
  }

  /** @param {Syntax} call Of `super`. */
  #withhold(call) {
    const given = unwrap(call.arguments[0]);
    const plain = given?.type === 'ObjectExpression' && keysOf(given).length === given.properties.length;
    if (given && !plain) return;
    const taken = this.#base?.signature?.taken.filter(({ name }) => !given || !keysOf(given).includes(name)) ?? [];
    this.signature.withheld = { at: placeOf(this.#constants.file, call), taken };
  }
}

/** @typedef {{ signature?: Signature, at: import('../base/types.js').Place }} Base What a class extends, and where it says so. */

/**
 * @param {Syntax} literal
 * @returns {string[]}
 */
const keysOf = (literal) => literal.properties.flatMap((/** @type {Syntax} */ one) => (one.key && keyOf(one)) ?? []);

/**
 * @param {Base} base
 * @param {boolean} whole Whether the constructor itself is inherited.
 * @returns {Taken[]}
 */
const inherited = ({ signature, at }, whole) =>
  (signature?.taken ?? []).map((taken) => ({ ...taken, inSignature: whole && taken.inSignature, inheritedAt: at }));

/**
 * @param {Constants} constants
 * @param {Syntax} expression
 * @returns {Base | undefined}
 */
function baseOf(constants, expression) {
  if (!expression) return undefined;
  const parent = constants.evaluate(expression);
  const signature = isFunction(parent) ? (signatureOf(parent) ?? platformSignature(parent)) : undefined;
  const at = placeOf(constants.file, expression);
  const { callee, arguments: given } = unwrap(expression);
  const mixin = !signature && callee && signatureOf(constants.evaluate(callee))?.mixin;
  if (!mixin) return { signature, at };
  const { forwards } = mixin;
  const below =
    (forwards && baseOf(constants, given[0])?.signature?.taken.filter(({ name }) => !forwards.includes(name))) ?? [];
  const taken = [...mixin.taken, ...below].map((one) => ({ ...one, inSignature: false }));
  return { signature: { isClass: true, declaresParameter: true, taken, open: true, unreadable: at }, at };
}

/**
 * The class that a function gives, if that extends the function's first argument.
 * @param {Constants} constants
 * @param {Syntax} fn
 */
function mixinOf(constants, fn) {
  const { tree } = constants;
  const [result, other] = fn.params.length ? tree.resultsOf(fn).map(unwrap) : [];
  const made = result?.name ? tree.declarationOf(result)?.parent : result;
  const base = !other && made?.superClass && unwrap(made.superClass);
  const isGiven = base?.name && tree.declarationOf(base) === (fn.params[0].left ?? fn.params[0]);
  return isGiven ? signatureOf(constants.evaluate(made)) : undefined;
}

/**
 * A class that was compiled to ES5 gets its base as the argument of the function around it.
 * @param {Constants} constants
 * @param {Syntax} fn
 */
function compiledBase(constants, fn) {
  const maker = fn.type === 'FunctionDeclaration' && fn.parent.parent;
  const call = isFunctionNode(maker) && callOf(maker);
  if (!call) return undefined;
  // A minifier moves it into the call that links the two.
  const linked = constants.tree
    .usesOf(fn.id)
    .map((use) => use.parent.arguments?.[0] === use && use.parent.arguments[1])
    .find((second) => second?.name);
  const given = call.arguments[0] ?? linked;
  // It may be wrapped in a helper, as a global class is.
  return baseOf(
    constants,
    given?.type === 'CallExpression' && given.arguments[0]?.name in globalThis ? given.arguments[0] : given,
  );
}

/**
 * What a class or a function takes, and what it gives.
 * @param {Constants} constants
 * @param {Syntax} node
 * @returns {Signature}
 */
export function readSignature(constants, node) {
  if (!isClassNode(node))
    return {
      ...new Parameter(constants, node, compiledBase(constants, node)).signature,
      instance: resultInstance(constants, node),
      mixin: mixinOf(constants, node),
    };
  const base = baseOf(constants, node.superClass);
  const constructor = node.body.body.find(
    (/** @type {Syntax} */ member) => member.kind === 'constructor' && member.value.body,
  )?.value;
  const instance =
    !base || base.signature?.instance ? classInstance(constants, node, base?.signature?.instance) : undefined;
  if (constructor) return { ...new Parameter(constants, constructor, base).signature, isClass: true, instance };
  if (base?.signature) return { ...base.signature, taken: inherited(base, true), isClass: true, instance };
  return {
    isClass: true,
    declaresParameter: Boolean(base),
    taken: [],
    forwards: [],
    open: Boolean(base),
    unreadable: base?.at,
    instance,
  };
}
