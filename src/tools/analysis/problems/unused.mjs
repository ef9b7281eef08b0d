// Finds the entries of `__deps__` that nothing takes, and the static descriptors that nothing reads.
import { LINK_TYPES, staticOf } from '../../../core/seam/linker.mjs';
import { didYouMean, nearest } from '../../../core/seam/shared.mjs';
import { removedEntry, renamedKey } from '../linking/fixes.mjs';
import { LINK_DESCRIPTORS, isKnownObject, places, signatureOf } from '../source/facts.mjs';
import { builtFrom, edgePlace, labelOf } from './locate.mjs';

/** @import { Node } from '../../../core/seam/types.js' */
/** @import { Analysis, Problem, Stub, Taken } from '../project/types.js' */
/** @import { Built } from './parameters.mjs' */

/**
 * Whether the dependencies are those of a base class, for which they are checked.
 * @param {Built} built
 */
const inheritsDeps = ({ stub, signature: { statics } }) =>
  Boolean(statics.__deps__) && !Object.hasOwn(statics, '__deps__') && !stub.exports.has('__deps__');

/**
 * @param {Built} built
 * @param {Built[]} builders All that are built from its module.
 * @returns {Set<string>}
 */
export function unusedNames(built, builders) {
  const { node, stub, signature, flat } = built;
  if (!node.edges.length || inheritsDeps(built)) return new Set();
  // A flat `__deps__` also serves the exports that nothing has asked for yet.
  const destructurers = () =>
    Object.values(stub.namespace)
      .flatMap((value) => signatureOf(value) ?? [])
      .filter(({ taken }) => taken.some(({ required }) => required));
  const readers = flat ? [...builders.map((other) => other.signature), ...destructurers()] : [signature];
  const unused = new Set(readers.some(({ open }) => open) ? [] : node.edges.map(({ name }) => name));
  for (const { taken } of readers) for (const { name, used } of taken) if (used) unused.delete(name);
  return unused;
}

/**
 * @param {unknown} declared
 * @param {string} name
 * @param {Taken} [listed] Where the parameter names it too.
 */
function removal(declared, name, listed) {
  const fix = removedEntry(declared, name);
  if (!fix || !listed) return fix;
  const { file, start, end } = listed.at;
  const after = /^\s*,\s*|^(?=\s*\})/.exec(file.text.slice(end, end + 200));
  if (!after || listed.inheritedAt) return undefined;
  return { ...fix, edits: [...fix.edits, { at: { file, start, end: end + after[0].length }, text: '' }] };
}

/**
 * @param {Built} built
 * @param {string} name
 * @returns {Problem}
 */
export function unusedProblem({ node, stub, signature, flat }, name) {
  const listed = signature.taken.find((one) => one.name === name);
  return {
    code: 'W_UNUSED',
    message: `'${name}' is declared, but ${flat ? `'${node.record?.moduleCode}'` : labelOf(node)} never uses it`,
    hint: `Remove it from __deps__${listed ? ' and from the parameter' : ''}. If it is there only to be built, take it as '${name}: _${name}'`,
    fix: removal(node.deps, name, listed),
    at: places.get(node.deps)?.get(name)?.key ?? stub.exports.get('__deps__')?.at,
    node,
  };
}

/**
 * `({ store })` under `['App_Store$']` destructures the store itself, which has no such member.
 * @param {Analysis} analysis
 * @param {Built} built
 * @returns {Problem | undefined}
 */
function destructuredArgument({ nodeOf, config }, { node, signature }) {
  const picked = signature.taken.filter(({ inSignature, required }) => inSignature && required);
  const target = picked.length && node.edges[0]?.kind === 'eager' ? nodeOf(node.edges[0]) : undefined;
  if (!target || target.wrappers.length || config.postprocessors.length) return undefined;
  const { instance } = signatureOf(builtFrom(target)) ?? {};
  if (!instance || instance.open || picked.some(({ name }) => instance.members.has(name))) return undefined;
  return {
    code: 'W_UNDECLARED',
    message: `${labelOf(node)} is given '${target.code}' itself, which has no '${picked[0].name}'`,
    hint: 'An array passes the dependencies by position. Remove the braces, or declare __deps__ as { name: code }',
    at: picked[0].inheritedAt ?? picked[0].at,
    node,
  };
}

/**
 * The entries of an array that have no parameter, or one that is never used.
 * @param {Analysis} analysis
 * @param {Built} built
 * @returns {Generator<Problem>}
 */
export function* unusedArguments(analysis, built) {
  const { node, signature } = built;
  const destructured = destructuredArgument(analysis, built);
  if (destructured) return yield destructured;
  for (const edge of signature.variadic || inheritsDeps(built) ? [] : node.edges) {
    const parameter = signature.positional.at(Number(edge.name));
    if (parameter?.used) continue;
    const fault = parameter ? `never uses '${parameter.label}'` : 'has no parameter for it';
    yield {
      code: 'W_UNUSED',
      message: `'${edge.code}' is declared, but ${labelOf(node)} ${fault}`,
      hint: `Remove it from __deps__${parameter ? ' with its parameter' : ''}. If it is there only to be built, take it in a parameter whose name starts with '_'`,
      at: edgePlace(analysis, node, edge),
      node,
    };
  }
}

/**
 * The linker looks only at the key of the export that it builds, so it never notices a misspelt one.
 * @param {Stub} stub
 * @param {Node} node
 * @returns {Generator<Problem>}
 */
export function* strayDeclarations({ namespace, exports }, node) {
  const declared = namespace.__deps__;
  if (!isKnownObject(declared) || Object.values(declared).some((list) => typeof list !== 'object')) return;
  for (const name of Object.keys(declared)) {
    // The linker itself refuses an array under such a key.
    if (name in namespace || Array.isArray(declared[name])) continue;
    const meant = nearest(
      name,
      [...exports].flatMap(([other, { value }]) => (signatureOf(value) && !(other in declared) ? other : [])),
    );
    yield {
      code: 'W_UNUSED',
      message: `__deps__ names '${name}', which the module does not export`,
      hint: didYouMean(meant) ?? 'Remove it, or add the export',
      fix: meant ? renamedKey(declared, name, meant) : removedEntry(declared, name),
      at: places.get(declared)?.get(name)?.key ?? exports.get('__deps__')?.at,
      node,
    };
  }
}

/**
 * A `__link__` replaces an inherited one whole, so a subclass that adds one option may lose `scoped` or `dispose`.
 * @param {Built} built
 * @returns {Generator<Problem>}
 */
export function* lostLinkOptions({ node, stub, signature: { statics } }) {
  const inherited = Object.getPrototypeOf(statics).__link__?.value;
  const options = Object(inherited?.default ?? inherited);
  if (stub.unread.__link__.length || Object.keys(options).some((key) => !Object.hasOwn(LINK_TYPES, key))) return;
  const lost = Object.keys(options).filter((key) => !Object.hasOwn(node.lifecycle, key));
  if (!lost.length) return;
  yield {
    code: 'W_UNUSED',
    message: `The __link__ of ${labelOf(node)} replaces that of its base class, and so drops ${lost.join(', ')}`,
    hint: 'Repeat those options, with false or undefined for one that is not wanted',
    at: stub.exports.get('__link__')?.at ?? statics.__link__?.at,
    node,
  };
}

/**
 * The module's own export wins over a static of the same name, which is then dead text.
 * @param {Built} built
 * @returns {Generator<Problem>}
 */
export function* overruledStatics({ node, stub, signature: { statics } }) {
  for (const name of LINK_DESCRIPTORS) {
    const at = Object.hasOwn(statics, name) ? statics[name]?.at : undefined;
    if (!at || at.file !== stub.source || !stub.exports.has(name) || stub.unread[name].length) continue;
    const [declared, used] = [staticOf(node.factory, name), name === '__deps__' ? node.deps : node.lifecycle];
    if ([declared, ...Object.values(Object(declared))].includes(used) || declared === stub.namespace[name]) continue;
    yield {
      code: 'W_UNUSED',
      message: `This ${name} is not read, as the module's own export of that name serves ${labelOf(node)}`,
      hint: "Keep one of them, or key the module's by export",
      at,
      node,
    };
  }
}
