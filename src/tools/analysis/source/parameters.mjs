// Reads what a function takes. Only `__deps__` says whether that is one object or a list of arguments, so both readings
// are made: `taken` has the names that it reads from its first parameter, and `positional` the parameters themselves.
import { parametersOf, readPositional, targetOf, usesOfParameter } from './positional.mjs';
import { isFunctionNode, keyOf, placeOf, rewrap, unwrap } from './syntax.mjs';
import { enclosing, memberOf, writeTo } from './tree.mjs';
import { fieldKeeping, isAssumed, mentionsOfField, usageOf } from './usage.mjs';

/** @import { Parameters, Place, Signature, Taken, Usage } from '../base/types.js' */
/** @import { Constants } from './constants.mjs' */
/** @import { AnyNode, Call, FunctionNode, NodeOf } from './nodes.js' */

/** @typedef {{ signature?: Signature, at: Place }} Base What a class extends, and where it says so. */

/**
 * @param {Base} base
 * @param {boolean} whole Whether the constructor itself is inherited.
 * @returns {Taken[]}
 */
export const takenByBase = ({ signature, at }, whole) =>
  (signature?.taken ?? []).map((taken) => ({ ...taken, inSignature: whole && taken.inSignature, inheritedAt: at }));

/** @param {Base} base */
export const positionalOfBase = ({ signature, at }) =>
  (signature?.positional ?? []).map((parameter) => ({ ...parameter, inheritedAt: at }));

/** @param {AnyNode} literal */
const keysOf = ({ properties = [] }) => properties.flatMap((property) => keyOf(property) ?? []);

/**
 * `super(…)`, or as ES5 has it, a call that is given `this` first.
 * @param {AnyNode} node
 */
function callsParent({ callee, arguments: given = [] }) {
  const self = given.slice(0, 2).map((one) => one.callee?.object?.elements?.[0] ?? one);
  return callee?.type === 'Super' || self.some(({ type }) => type === 'ThisExpression');
}

/** Gathers what a function takes. */
export class ParameterReader {
  /** @type {Map<string, { entries: Taken[], uses: AnyNode[] }>} Each name, with all the expressions that give its value. */
  #names = new Map();
  #constants;
  #base;

  /**
   * @param {Constants} constants
   * @param {FunctionNode} fn
   * @param {Base} [base] Of the class whose constructor it is.
   */
  constructor(constants, fn, base) {
    this.#constants = constants;
    this.#base = base;
    const { tree } = constants;
    const all = parametersOf(fn);
    const first = all.length ? targetOf(all[0]) : undefined;
    const fixed = all.filter(({ type }) => type !== 'RestElement');
    /** @type {Parameters} */
    this.parameters = {
      declaresParameter: Boolean(first) && !(base && first?.type === 'RestElement'),
      taken: [],
      open: Boolean(all[0]?.parameter),
      positional: fixed.map((parameter, index) => readPositional(constants, parameter, index)),
      variadic: fixed.length < all.length,
    };
    if (first?.type === 'ObjectPattern') this.#destructure(first, 'signature');
    else if (first?.type === 'Identifier') for (const use of usesOfParameter(constants, all[0])) this.#follow(use);
    else if (first?.type === 'RestElement' && first.argument.name)
      tree.usesOf(first.argument).forEach((use) => this.#followAll(use));
    else if (first) this.parameters.open = true;
    for (const use of tree.usesOfGlobal('arguments')) {
      if (enclosing(use, ({ type }) => type.startsWith('Function')) !== fn) continue;
      this.parameters.variadic = true;
      this.#followAll(use);
    }
    for (const { parent } of base ? tree.selvesIn(fn) : [])
      if (parent.type === 'CallExpression' && parent.callee.type === 'Super') this.#noteWithheld(parent);
    for (const { entries, uses } of this.#names.values()) {
      const usage = usageOf(constants, uses);
      if (entries.some(({ tested }) => tested)) Object.assign(usage, { tested: true, needed: false });
      for (const entry of entries) Object.assign(entry, usage);
    }
  }

  /**
   * Lists one place at which a name is read. Its usage is filled in at the end, from all such places together.
   * @param {Omit<Taken, keyof Usage> & { tested?: boolean }} place
   * @param {AnyNode[]} uses
   */
  #take(place, uses) {
    const entry = /** @type {Taken} */ (place);
    const { entries = [], uses: earlier = [] } = this.#names.get(entry.name) ?? {};
    this.#names.set(entry.name, { entries: [...entries, entry], uses: [...earlier, ...uses] });
    this.parameters.taken.push(entry);
  }

  /**
   * @param {NodeOf<'ObjectPattern'>} pattern
   * @param {'signature' | 'body' | 'field'} where It stands in the parameter list, or reads the parameter or the field that keeps it.
   */
  #destructure(pattern, where) {
    const { file, tree } = this.#constants;
    const inSignature = where === 'signature';
    for (const property of pattern.properties) {
      const name = keyOf(property);
      if (property.type === 'RestElement') {
        for (const use of tree.usesOf(property.argument)) this.#follow(use, where === 'field');
      } else if (name === undefined) {
        this.parameters.open = true;
        if (inSignature) this.parameters.unreadable = placeOf(file, property.key);
      } else {
        const local = targetOf(property.value);
        const hasDefault = local !== property.value;
        const uses = tree.usesOf(local);
        const fromField = where === 'field';
        const forEffect = local.name?.startsWith('_') && !uses.length;
        const used = !local.name || forEffect || uses.length > 0;
        const at = placeOf(file, property.key);
        this.#take(
          {
            name,
            at,
            required: !hasDefault && !fromField,
            tested: hasDefault,
            fromField,
            inSignature,
            used,
            forEffect,
          },
          uses,
        );
      }
    }
  }

  /**
   * @param {AnyNode} use An expression that gives the object of dependencies, or the rest of it.
   * @param {boolean} [fromField] Whether it is the field in which a class keeps that object.
   */
  #follow(use, fromField = use.type === 'MemberExpression') {
    const { file, tree } = this.#constants;
    const { parent } = rewrap(use);
    const member = memberOf(use);
    const name = keyOf(member);
    const field = fieldKeeping(use);
    if (parent.type === 'VariableDeclarator' && parent.id.type === 'ObjectPattern') {
      this.#destructure(parent.id, fromField ? 'field' : 'body');
    } else if (member && name !== undefined) {
      const [at, assumed] = [placeOf(file, member.property), !fromField && isAssumed(member)];
      this.#take({ name, at, required: false, assumed, fromField, inSignature: false, used: true }, [member]);
    } else if (field && !fromField) {
      // A subclass or a dependant may read more names from the field.
      this.parameters.open = true;
      for (const mention of mentionsOfField(tree, use, keyOf(field))) if (mention !== field) this.#follow(mention);
    } else if (parent.type === 'SpreadElement' && parent.parent.type === 'ObjectExpression') {
      this.#passOn(parent.parent, keysOf(parent.parent));
    } else {
      this.parameters.escapes = true;
      if (writeTo(use)) this.parameters.open = true;
      else this.#passOn(use, []);
    }
  }

  /** @param {AnyNode} use An expression that gives all the arguments. */
  #followAll(use) {
    const { parent } = use;
    const { tree } = this.#constants;
    if (parent.type === 'SpreadElement') this.#passOn(parent, []);
    else this.parameters.open = true;
    // ES5 has a loop copy a rest parameter. Apart from that, the linker takes `arguments[0]` alone for no parameter.
    const indexed = use.name === 'arguments' && parent.object === use && parent.computed;
    const copy = indexed && parent.parent.right === parent ? parent.parent.left.object : undefined;
    const rest = this.#base && tree.declarationOf(copy);
    for (const mention of tree.usesOf(rest)) if (mention !== copy) this.#followAll(mention);
    if (indexed) return;
    const loop = enclosing(use, (node) => node.type === 'ForStatement' || isFunctionNode(node));
    if (!this.#base || !(loop?.type === 'ForStatement' || enclosing(use, callsParent))) {
      this.parameters.declaresParameter = true;
    } else {
      const { signature, at } = this.#base;
      this.parameters.declaresParameter ||= signature?.declaresParameter ?? true;
      this.parameters.unreadable ??= signature ? signature.unreadable : at;
    }
  }

  /**
   * @param {AnyNode} argument Something that holds the dependencies, or spreads all the arguments.
   * @param {string[]} supplied The names that it holds beside them.
   */
  #passOn(argument, supplied) {
    const { parameters } = this;
    const outer = rewrap(argument);
    const { callee, arguments: given } = outer.parent;
    const base = callee?.type === 'Super' && given?.[0] === outer ? this.#base : undefined;
    parameters.open ||= base?.signature?.open ?? true;
    if (!base) return;
    parameters.forwards = supplied;
    parameters.taken.push(...takenByBase(base, false).filter(({ name }) => !supplied.includes(name)));
    if (argument.type === 'SpreadElement' && !parameters.positional.length)
      parameters.positional = positionalOfBase(base);
  }

  /** @param {Call} call Of `super`. */
  #noteWithheld(call) {
    const given = unwrap(call.arguments.at(0));
    const keys = given ? keysOf(given) : [];
    if (given && (given.type !== 'ObjectExpression' || keys.length < given.properties.length)) return;
    const taken = this.#base?.signature?.taken.filter(({ name }) => !keys.includes(name)) ?? [];
    this.parameters.withheld = { at: placeOf(this.#constants.file, call), taken };
  }
}
