// Finds each place that gives a class or a function a static `__deps__` or `__link__`, as people and compilers write
// it, and notes the value in the signature of that function.
import { Unknown, isDescriptor, signatureOf } from './facts.mjs';
import { isUnconditional } from './flow.mjs';
import { calleeOf, isFunctionNode, keyOf, placeOf, stringOf, unwrap } from './syntax.mjs';
import { enclosing, writeTo } from './tree.mjs';

/** @import { Descriptor, SourceModule, Statics } from '../base/types.js' */
/** @import { Constants } from './constants.mjs' */
/** @import { AnyNode, Call } from './nodes.js' */
/** @import { Tree } from './tree.mjs' */

/**
 * @typedef {object} Setting
 * @property {AnyNode} target What gets the property.
 * @property {Descriptor} name
 * @property {AnyNode} key Where the name is written.
 * @property {AnyNode} source What gives the value. A node that is no expression evaluates to an `Unknown`.
 */

/** A module that names its descriptors only to declare them as constants sets no static. */
const MAY_SET_STATIC = /(?<!const )__(?:deps|link)__/;

/**
 * `static __deps__ = …` and `static get __deps__() {…}`.
 * @param {Tree} tree
 * @returns {Generator<Setting>}
 */
function* classMembers(tree) {
  for (const member of [...tree.all('PropertyDefinition'), ...tree.all('MethodDefinition')]) {
    const name = keyOf(member);
    if (!member.static || !member.value || !isDescriptor(name)) continue;
    const source = member.kind === 'get' ? tree.onlyResultOf(member.value) : member.value;
    yield { target: member.parent.parent, name, key: member.key, source };
  }
}

/**
 * `Orders.__deps__ = …`, and `this.__deps__ = …` in a static block.
 * @param {Tree} tree
 * @returns {Generator<Setting>}
 */
function* assignments(tree) {
  for (const member of tree.all('MemberExpression')) {
    const name = keyOf(member);
    const write = isDescriptor(name) && writeTo(member);
    if (!write) continue;
    const source = write.operator === '=' && write.left === member ? write.right : write.parent;
    yield { target: member.object, name, key: member.property, source };
  }
}

/**
 * `Object.assign(Orders, { __deps__ })`, `Object.defineProperty`, and the helpers that compilers define fields with.
 * @param {Call} call
 * @returns {Generator<Setting>}
 */
function* calls(call) {
  const [target, key, value] = call.arguments;
  const name = stringOf(key);
  if (value && isDescriptor(name)) {
    const written = value.properties?.find((property) => keyOf(property) === 'value')?.value;
    yield {
      target,
      name,
      key,
      source: /^(?:Object|Reflect)\.defineProperty$/.test(calleeOf(call)) ? (written ?? call) : value,
    };
  } else if (calleeOf(call) === 'Object.assign') {
    const tables = call.arguments.slice(1).map(unwrap);
    for (const property of tables.flatMap((table) => (table.type === 'ObjectExpression' ? table.properties : []))) {
      const assigned = keyOf(property);
      if (property.key && isDescriptor(assigned))
        yield { target, name: assigned, key: property.key, source: property.value };
    }
  }
}

/**
 * Whether a setting is made once, as its function is defined: beside it, and under no condition.
 * @param {Tree} tree
 * @param {Setting} setting
 */
function isCertain(tree, { target, key }) {
  const declaration = tree.declarationOf(target);
  const home = declaration && (declaration.parent.id === declaration ? declaration.parent : declaration);
  return isUnconditional(tree, key) && (!home || enclosing(key, isFunctionNode) === enclosing(home, isFunctionNode));
}

/** @param {AnyNode} target */
const isCommonJsExports = (target) => target.name === 'exports' || calleeOf({ callee: target }) === 'module.exports';

/**
 * Leads from `exports.Orders` to what was assigned to it.
 * @param {Tree} tree
 * @param {AnyNode} target
 */
function throughExports(tree, target) {
  if (!target.object || !isCommonJsExports(target.object)) return target;
  const assignment = tree
    .all('AssignmentExpression')
    .findLast(
      ({ left, end }) =>
        end <= target.start && left.object && isCommonJsExports(left.object) && keyOf(left) === keyOf(target),
    );
  return assignment?.right ?? target;
}

/**
 * Notes a descriptor that is written as a field of the instances, where the container does not look.
 * @param {SourceModule} module
 * @param {Tree} tree
 */
export function noteMissingStatic(module, tree) {
  for (const field of tree.all('PropertyDefinition')) {
    const name = keyOf(field);
    if (field.static || !field.value || !isDescriptor(name)) continue;
    const [at, statement] = [placeOf(module, field.key), placeOf(module, field)];
    (module.unexported ??= new Map()).set(name, { at, statement, lacks: 'static' });
  }
}

/**
 * Notes the static descriptors of a module's functions.
 * @param {Constants} constants
 * @returns {Statics} Those that are set on something unknown, which may be any of its functions.
 */
export function readStatics(constants) {
  const { file, tree } = constants;
  /** @type {Statics} */
  const unassigned = {};
  if (!MAY_SET_STATIC.test(file.text)) return unassigned;
  const settings = [
    ...classMembers(tree),
    ...assignments(tree),
    ...tree.all('CallExpression').flatMap((call) => [...calls(call)]),
  ];
  for (const setting of settings.sort((a, b) => a.key.start - b.key.start)) {
    const { target, name, key, source } = setting;
    if (isCommonJsExports(target)) continue;
    const at = placeOf(file, key);
    const holder = constants.evaluate(throughExports(tree, target));
    const statics = signatureOf(holder)?.statics;
    if (statics) statics[name] = { at, value: isCertain(tree, setting) ? constants.evaluate(source) : new Unknown(at) };
    else if (holder instanceof Unknown) unassigned[name] = { at, value: new Unknown(at) };
  }
  // `Orders.__deps__.push(…)` changes a list after it was written.
  for (const member of settings.length ? tree.all('MemberExpression') : []) {
    if (isDescriptor(keyOf(member)) && !writeTo(member)) constants.changes.follow(member, constants.evaluate(member));
  }
  return unassigned;
}
