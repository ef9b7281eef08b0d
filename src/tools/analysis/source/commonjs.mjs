// Reads what a CommonJS module exports.
import { exportsOf, isFunction } from '../../../core/seam/shared.mjs';
import { LINK_DESCRIPTORS, Unknown, doubts, isKnownObject, places, signatureOf } from './facts.mjs';
import { runsAtLoad } from './flow.mjs';
import { calleeOf, isClassNode, isGetterTable, keyOf, placeOf, rewrap, stringOf, unwrap } from './syntax.mjs';
import { callOf, memberOf, writeTo } from './tree.mjs';

/** @import { Export, SourceModule } from '../base/types.js' */
/** @import { Constants } from './constants.mjs' */
/** @import { AnyNode, Call } from './nodes.js' */

/** Works out `module.exports` from the top-level statements, as people and compilers write them. */
export class CommonJsExports {
  /** @type {Map<string, Export>} */
  #members = new Map();
  /** @type {Map<string, Export> | undefined} Those of the object that an assignment to `module.exports` replaced. */
  #replaced;
  /** @type {unknown} What was assigned to `module.exports`, unless it is known to be a plain object. */
  #whole;
  /** @type {AnyNode | undefined} The first place at which it may get members that cannot be read. */
  #doubt;
  /** @type {Set<AnyNode>} */
  #followed = new Set();
  /** @type {Export['at']} */
  #assignedAt;
  /** @type {string[]} */
  #relays;
  #constants;

  /**
   * Fills in the exports of the module as the linker will see them.
   * @param {SourceModule} module
   * @param {Constants} constants
   */
  static read(module, constants) {
    new CommonJsExports(constants).#fill(module);
  }

  /** @param {Constants} constants */
  constructor(constants) {
    this.#constants = constants;
    const { tree } = constants;
    const mentions = tree
      .usesOfGlobal('module')
      .flatMap((use) => memberOf(use) ?? [])
      .filter((member) => keyOf(member) === 'exports');
    // esbuild repeats the names in dead code, for Node to find.
    const assignments = mentions.flatMap((one) => writeTo(one) ?? []).filter(({ parent }) => parent.left?.value !== 0);
    const last = assignments.at(-1);
    this.#relays = assignments.flatMap(
      ({ right }) => (right?.callee?.name === 'require' && stringOf(right.arguments?.[0])) || [],
    );
    const shortcuts = tree.usesOfGlobal('exports');
    const uses = [...mentions, ...shortcuts].filter((use) => !writeTo(use)).sort((a, b) => a.start - b.start);
    for (const use of uses) if (!last || use.start < last.start) this.#use(use);
    if (!last) return;
    [this.#replaced, this.#members, this.#doubt] = [this.#members, new Map(), undefined];
    if (last.right && assignments.every(runsAtLoad)) this.#assign(unwrap(last.right), last);
    else this.#whole = constants.unknown((this.#doubt = last));
    // `exports` is another object from then on, unless it is assigned too.
    const live = shortcuts.some(writeTo);
    for (const use of uses) if (use.start > last.end && (live || use.name !== 'exports')) this.#use(use);
  }

  /** @param {AnyNode} source */
  #evaluate(source) {
    const earlier = source.object?.name === 'exports' && (this.#replaced ?? this.#members).get(`${keyOf(source)}`);
    return earlier ? earlier.value : this.#constants.evaluate(source);
  }

  /**
   * @param {AnyNode} source What is assigned to `module.exports`.
   * @param {AnyNode} assignment
   * @returns {void}
   */
  #assign(source, assignment) {
    const { tree, file } = this.#constants;
    while (source.type === 'AssignmentExpression') source = unwrap(source.right);
    if (source.type === 'CallExpression' && calleeOf(source) === 'Object.assign' && source.arguments.length) {
      this.#assign(unwrap(source.arguments[0]), assignment);
      return this.#call(source, source.arguments[0]);
    }
    // esbuild fills an object with getters, and has a helper mark a copy of it.
    const copied = (
      source.type === 'CallExpression' || source.type === 'SequenceExpression' ? tree.all('CallExpression') : []
    )
      .filter((call) => isGetterTable(call) && call.arguments[0].name && runsAtLoad(call))
      .flatMap((call) => tree.usesOf(tree.declarationOf(call.arguments[0]) ?? call.arguments[0]))
      .find(({ start }) => start > assignment.start && start < assignment.end);
    if (copied) {
      this.#members.set('__esModule', { value: true });
      source = copied;
    }
    const variable = source.type === 'Identifier' && tree.declarationOf(source);
    const initial =
      (variable && variable.parent.id === variable && unwrap(variable.parent.init ?? variable.parent)) || source;
    const value = this.#evaluate(initial);
    if (isKnownObject(value)) {
      for (const [name, inner] of Object.entries(value))
        this.#members.set(name, { value: inner, at: places.get(value)?.get(name)?.key });
    }
    if (!isKnownObject(value) || initial.type === 'NewExpression') this.#whole = value;
    if (value instanceof Unknown || doubts.has(Object(value))) this.#doubt = source;
    for (const field of isClassNode(initial) ? initial.body.body : []) {
      const name = field.static && keyOf(field);
      if (name && field.key)
        this.#set(name, field.key, field.kind === 'get' ? tree.onlyResultOf(field.value) : (field.value ?? field));
    }
    this.#assignedAt = placeOf(file, assignment.left ?? assignment);
    if (variable) this.#follow(variable, source);
    if (assignment.parent.type === 'VariableDeclarator') this.#follow(assignment.parent.id);
  }

  /**
   * @param {AnyNode} variable One that holds the exports.
   * @param {AnyNode} [except]
   */
  #follow(variable, except) {
    if (this.#followed.has(variable) || !variable.name) return;
    this.#followed.add(variable);
    for (const use of this.#constants.tree.usesOf(variable)) if (use !== except) this.#use(use);
  }

  /**
   * @param {string} name
   * @param {AnyNode} key
   * @param {AnyNode} source
   */
  #set(name, key, source) {
    const constants = this.#constants;
    const value = this.#evaluate(source);
    // Compilers begin by assigning `void 0` to every name.
    if (value !== undefined || !this.#members.has(name))
      this.#members.set(name, { at: placeOf(constants.file, key), value });
  }

  /** @param {AnyNode} use An expression that gives the exports. */
  #use(use) {
    const { parent } = rewrap(use);
    const member = memberOf(use);
    if (member) {
      const [name, write] = [keyOf(member), writeTo(member)];
      if (name === undefined) this.#doubt ??= write;
      else if (write)
        this.#set(name, member.property, write.operator === '=' && runsAtLoad(write) ? write.right : write.parent);
      else if (!callOf(member)) this.#constants.changes.follow(member, this.#members.get(name)?.value);
    } else if (parent.type === 'VariableDeclarator') this.#follow(parent.id);
    else if (parent.type === 'CallExpression' && parent.callee !== use) this.#call(parent, use);
    else if (!callOf(use) && parent.type !== 'UnaryExpression' && parent.type !== 'BinaryExpression')
      this.#doubt ??= use;
  }

  /**
   * @param {Call} call
   * @param {AnyNode} use One of its arguments.
   */
  #call(call, use) {
    const [first, second, third] = call.arguments;
    const callee = calleeOf(call);
    const sure = first === use && runsAtLoad(call);
    if (sure && callee === 'Object.defineProperty' && typeof second.value === 'string') {
      /** @param {string} name */
      const option = (name) => third.properties?.find((one) => keyOf(one) === name)?.value;
      return this.#set(
        second.value,
        second,
        option('value') ?? this.#constants.tree.onlyResultOf(option('get') ?? third),
      );
    }
    if (callee === 'Object.freeze') return;
    if (!sure || (callee !== 'Object.assign' && (third || !isGetterTable(call)))) return void (this.#doubt ??= call);
    for (const table of call.arguments.slice(1)) {
      if (table.name === 'exports' && this.#replaced)
        for (const [name, entry] of this.#replaced) this.#members.set(name, entry);
      else this.#addAll(table, callee !== 'Object.assign');
    }
  }

  /**
   * @param {AnyNode} table
   * @param {boolean} ofGetters
   */
  #addAll(table, ofGetters) {
    if (!table.properties) this.#doubt ??= table;
    for (const property of table.properties ?? []) {
      const name = keyOf(property);
      if (name === undefined || property.type !== 'Property') this.#doubt ??= property;
      else
        this.#set(name, property.key, ofGetters ? this.#constants.tree.onlyResultOf(property.value) : property.value);
    }
  }

  /** @param {SourceModule} module */
  #fill(module) {
    const members = this.#members;
    const values = Object.fromEntries([...members].map(([name, { value }]) => [name, value]));
    const doubt = this.#doubt && placeOf(module, this.#doubt);
    if (doubt) doubts.set(values, doubt);
    module.commonJs = { value: this.#whole ?? values, relays: this.#relays };
    // A function inherits members, and can be given more by whoever holds it.
    module.open = Boolean(doubt) || isFunction(this.#whole);
    const { default: inner, __esModule } = values;
    const probe = isFunction(this.#whole) ? Object.assign(() => {}, { default: inner, __esModule }) : values;
    const meant = exportsOf({ default: probe }, { url: 'file:///any.cjs' }).default;
    for (const [name, entry] of members) if (name !== '__esModule' && name !== 'then') module.exports.set(name, entry);
    if (meant === probe || !members.has('default'))
      module.exports.set('default', { at: this.#assignedAt, value: module.commonJs.value, implied: !this.#whole });
    for (const name of doubt ? LINK_DESCRIPTORS : [])
      if (!members.has(name) && module.text.includes(name))
        module.exports.set(name, { at: doubt, value: new Unknown(doubt) });
    this.#shareDescriptors(module);
  }

  /**
   * After `module.exports = class {…}`, the descriptors of the module and the statics of the class are the same.
   * @param {SourceModule} module
   */
  #shareDescriptors({ exports }) {
    const statics = signatureOf(this.#whole)?.statics;
    for (const name of LINK_DESCRIPTORS) {
      const { at, value } = exports.get(name) ?? {};
      if (statics && at) statics[name] = { at, value };
    }
  }
}
