import { didYouMean, isString, nearest } from '../../../core/seam/shared.mjs';
import { isOwn } from '../project/survey.mjs';
import { isKnownObject, places, signatureOf } from '../source/facts.mjs';
import { addedEntry, appended, asKey, removedEntry, renamedKey, replacement } from '../linking/fixes.mjs';
import { builtFrom, declaredFor, labelOf, stubOf } from './locate.mjs';

/** @import { Node } from '../../../core/seam/types.js' */
/** @import { Analysis, Problem, Signature, SourceModule, Stub, Taken } from '../project/types.js' */

/** @typedef {{ node: Node, stub: Stub, signature: Signature, declared: object | undefined, flat: boolean }} Built */

/**
 * Holds what each built export takes against what its module declares for it.
 * @param {Analysis} analysis
 * @param {Node[]} nodes The application's own.
 * @returns {Generator<Problem>}
 */
export function* parameterProblems(analysis, nodes) {
  /** @type {Map<Stub, Built[]>} */
  const byModule = new Map();
  for (const node of nodes) {
    const [stub, signature] = [stubOf(analysis, node), signatureOf(builtFrom(node))];
    if (stub) yield* strayDeclarations(stub, node);
    if (!stub || !signature || (node.record?.root?.dialect && !stub.exports.has('__deps__'))) continue;
    const declared = declaredFor(node);
    const built = { node, stub, signature, declared, flat: declared === stub.namespace.__deps__ };
    if (!byModule.get(stub)?.push(built)) byModule.set(stub, [built]);
  }
  for (const builders of byModule.values()) {
    for (const built of builders) {
      const unused = unusedNames(built, builders);
      yield* undeclared(analysis, built, unused);
      yield* neverGiven(analysis, built);
      yield* withheld(analysis, built, unused);
      for (const name of unused) yield unusedProblem(built, name);
    }
  }
}

/**
 * @param {Built} built
 * @param {Built[]} builders All that are built from its module.
 * @returns {Set<string>}
 */
function unusedNames({ node, stub, signature, flat }, builders) {
  if (!node.edges.length) return new Set();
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
 * The code that the module of a base class declares for a name that the class takes.
 * @param {Analysis} analysis
 * @param {Taken} taken
 */
function codeInBase({ host: { reader } }, { name, at }) {
  const deps = reader.exportsOf(/** @type {SourceModule} */ (at.file)).exports.get('__deps__')?.value;
  const maps = isKnownObject(deps) ? [deps, ...Object.values(deps)] : [];
  return maps.map((map) => isKnownObject(map) && map[name]).find(isString);
}

/**
 * The code of the one module whose last segment is spelt like a dependency's name.
 * @param {Analysis} analysis
 * @param {Node} holder
 * @param {string} name
 */
function codeLike(analysis, holder, name) {
  const ending = `_${name.toLowerCase()}`;
  const alike = analysis.modules.filter((module) => module.name?.toLowerCase().replace(/[-.]/g, '').endsWith(ending));
  const node =
    alike.length === 1 ? [...analysis.nodes.keys()].find(({ code }) => code === `${alike[0].name}$`) : undefined;
  return node && canHold(analysis, holder, node) ? node.code : undefined;
}

/**
 * Whether an eager edge from `holder` to `target` would bring neither a cycle nor a scoped object into a singleton.
 * @param {Analysis} analysis
 * @param {Node} holder
 * @param {Node} target
 */
export function canHold({ nodeOf, needsScope }, holder, target) {
  const below = new Set([target]);
  for (const node of below) for (const edge of node.edges) if (edge.kind === 'eager') below.add(nodeOf(edge));
  return target.kind !== 'broken' && !below.has(holder) && !(needsScope(target) && !needsScope(holder));
}

/**
 * @param {Built} built
 * @param {string} name
 * @param {string} code
 */
function declaring({ node, stub, declared }, name, code) {
  const entry = `${asKey(name)}: '${code.replace(/['\\]/g, '\\$&')}'`;
  const { source, namespace, exports } = stub;
  const key = asKey(node.id.exportName ?? 'default');
  if (!exports.has('__deps__')) return appended(source, `export const __deps__ = { ${key}: { ${entry} } };`);
  const keyed = Object.values(Object(namespace.__deps__)).every(isKnownObject);
  return addedEntry(declared, entry) ?? (keyed ? addedEntry(namespace.__deps__, `${key}: { ${entry} }`) : undefined);
}

/**
 * @param {Analysis} analysis
 * @param {Built} built
 * @param {Set<string>} unused Loses each name that is a typo of one that is taken: one typo is one problem.
 * @returns {Generator<Problem>}
 */
function* undeclared(analysis, built, unused) {
  const { node, stub, signature, declared, flat } = built;
  // The caller of `construct` supplies what it likes.
  if (node.forCaller || stub.unread.__deps__.length || stub.source?.unexported?.has('__deps__')) return;
  // Nothing builds it, and nothing is declared for it alone.
  const mayBeOrdinary =
    analysis.guessed.has(node) && (!stub.exports.has('__deps__') || (flat && node.id.exportName !== 'default'));
  const given = new Set(node.edges.map(({ name }) => name));
  for (const taken of signature.taken) {
    const { name, at, required, inheritedAt } = taken;
    if (given.has(name)) continue;
    const ofBase = inheritedAt && at.file !== stub.source ? codeInBase(analysis, taken) : undefined;
    // A package's class may well take options that are not given.
    // Without any declaration it may be a bag of options. A parameter named like a dependency has its own warning.
    const assumed =
      node.edges.length &&
      !given.has(signature.parameter?.name ?? '') &&
      signature.taken.every((one) => one.name !== name || one.assumed);
    if (!ofBase && !((required || assumed) && isOwn(analysis.project.folder, at.file.path))) continue;
    given.add(name);
    const meant = nearest(
      name,
      [...unused].filter((other) => !signature.taken.some((one) => one.name === other)),
    );
    const code = meant ? undefined : (ofBase ?? codeLike(analysis, node, name));
    unused.delete(meant ?? '');
    yield {
      code: (mayBeOrdinary || !required) && !ofBase ? 'W_UNDECLARED' : 'E_UNDECLARED',
      message: `${inheritedAt ? 'The base class of ' : ''}${labelOf(node)} takes '${name}', which __deps__ does not declare, so it will be undefined`,
      hint: meant
        ? `__deps__ has '${meant}': spell both alike`
        : ofBase
          ? `Add ${asKey(name)}: '${ofBase}' to this module's __deps__; those of a base class are not inherited`
          : 'Declare it in __deps__; or give it a default, if construct() supplies it',
      fix: meant ? renamedKey(declared, meant, name) : code ? declaring(built, name, code) : undefined,
      at: inheritedAt ?? at,
      node,
    };
  }
}

/**
 * @param {Analysis} analysis
 * @param {Built} built
 * @returns {Generator<Problem>}
 */
function* neverGiven({ guessed }, { node, stub, signature: { parameter, second } }) {
  if (!second || second.at.file !== stub.source || (guessed.has(node) && !node.edges.length)) return;
  yield {
    code: 'W_UNDECLARED',
    message: `${labelOf(node)} takes a second argument, so '${second.name}' will be undefined`,
    hint: `Dependencies come as one object: declare them in __deps__, and write ({ ${parameter?.name ?? '…'}, ${second.name} })`,
    at: second.at,
    node,
  };
}

/**
 * @param {Analysis} analysis
 * @param {Built} built
 * @param {Set<string>} unused
 * @returns {Generator<Problem>}
 */
function* withheld(analysis, { node, stub, signature }, unused) {
  for (const taken of signature.withheld?.taken ?? []) {
    const code = taken.required && taken.at.file !== stub.source && codeInBase(analysis, taken);
    if (!code) continue;
    unused.delete(taken.name);
    yield {
      code: 'W_UNDECLARED',
      message: `The base class of ${labelOf(node)} takes '${taken.name}', which super() is not given`,
      hint: `Declare ${asKey(taken.name)}: '${code}' in this module's __deps__, and pass it to super()`,
      at: signature.withheld?.at,
      node,
    };
  }
}

/**
 * @param {Built} built
 * @param {string} name
 * @returns {Problem}
 */
function unusedProblem({ node, stub, signature: { parameter, taken }, declared, flat }, name) {
  const positional = parameter?.name === name;
  const listed = taken.find((one) => one.name === name);
  return {
    code: 'W_UNUSED',
    message: `'${name}' is declared, but ${flat ? `'${node.record?.moduleCode}'` : labelOf(node)} never uses it`,
    hint: positional
      ? `Dependencies come as one object: write ({ ${name} })`
      : `Remove it from __deps__${listed ? ' and from the parameter' : ''}. If it is there only to be built, take it as '${name}: _${name}'`,
    fix: positional ? destructuring(parameter.at, name) : removal(declared, name, listed),
    at: places.get(Object(declared))?.get(name)?.key ?? stub.exports.get('__deps__')?.at,
    node,
  };
}

/**
 * @param {import('../project/types.js').Place} at
 * @param {string} name
 */
const destructuring = (at, name) =>
  replacement(at, name, /^\s*=>/.test(at.file.text.slice(at.end, at.end + 40)) ? `({ ${name} })` : `{ ${name} }`);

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
 * The linker looks only at the key of the export that it builds, so it never notices a misspelt one.
 * @param {Stub} stub
 * @param {Node} node
 * @returns {Generator<Problem>}
 */
function* strayDeclarations({ namespace, exports }, node) {
  const declared = namespace.__deps__;
  if (!isKnownObject(declared) || !Object.values(declared).every(isKnownObject)) return;
  for (const name of Object.keys(declared)) {
    if (name in namespace) continue;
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
