// Finds the names that an export reads from its object of dependencies, and that its `__deps__` does not declare.
import { isString, nearest } from '../../../core/seam/shared.mjs';
import { addedEntry, addedExport, asKey, asString, renamedKey } from '../linking/fixes.mjs';
import { isOwn } from '../project/survey.mjs';
import { isKnownObject, literals } from '../source/facts.mjs';
import { labelOf } from './locate.mjs';

/** @import { Node } from '../../../core/seam/types.js' */
/** @import { Analysis, Problem, SourceModule, Taken } from '../project/types.js' */
/** @import { Built } from './parameters.mjs' */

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
 * Whether an eager edge from `holder` to `target` would bring neither a cycle nor a scoped object into a singleton.
 * @param {Analysis} analysis
 * @param {Node} holder
 * @param {Node} target
 */
function canHold({ nodeOf, needsScope }, holder, target) {
  const below = new Set([target]);
  for (const node of below) for (const edge of node.edges) if (edge.kind === 'eager') below.add(nodeOf(edge));
  return target.kind !== 'broken' && !below.has(holder) && !(needsScope(target) && !needsScope(holder));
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
 * The edit that declares one more dependency.
 * @param {Built} built
 * @param {string} name
 * @param {string} code
 */
function declaring({ node, stub: { source, namespace, exports }, signature }, name, code) {
  const entry = `${asKey(name)}: ${asString(code)}`;
  // An export would take the place of a static, and an inherited static also serves the base class.
  if (signature.statics.__deps__)
    return literals.get(node.deps)?.file === source ? addedEntry(node.deps, entry) : undefined;
  const keyedEntry = `${asKey(node.id.exportName ?? 'default')}: { ${entry} }`;
  if (!exports.has('__deps__')) return addedExport(source, '__deps__', `{ ${keyedEntry} }`);
  const declared = namespace.__deps__;
  const keyed = isKnownObject(declared) && !Object.values(declared).some(isString);
  return addedEntry(node.deps, entry) ?? (keyed ? addedEntry(declared, keyedEntry) : undefined);
}

/**
 * Whether a name that is not declared is an error, a warning, or an option that the function can do without.
 * @param {Built} built
 * @param {Taken} taken
 */
function codeFor({ node, signature, mayBeOrdinary }, { name, required, needed, inheritedAt }) {
  if (required) return mayBeOrdinary ? 'W_UNDECLARED' : 'E_UNDECLARED';
  const fails = needed && !signature.escapes && !(name in Object.prototype);
  // A subclass may override the method of its base that needs the name.
  if (fails && !mayBeOrdinary) return inheritedAt ? 'W_UNDECLARED' : 'E_UNDECLARED';
  // With nothing declared, the parameter may be a bag of options.
  if (!node.edges.length || node.edges.some((edge) => edge.name === signature.positional[0]?.label)) return undefined;
  return signature.taken.every((one) => one.name !== name || one.assumed) ? 'W_UNDECLARED' : undefined;
}

/**
 * @param {Built} built
 * @param {Taken} taken
 */
function generalHint({ signature: { positional } }, { required }) {
  const label = !required && positional[0]?.label;
  return label
    ? `Declare it in __deps__. If '${label}' is itself the dependency, declare __deps__ as an array, which passes them by position`
    : 'Declare it in __deps__; or give it a default, if construct() supplies it';
}

/**
 * @param {Analysis} analysis
 * @param {Built} built
 * @param {Set<string>} unused Loses each name that is a typo of one that is taken: one typo is one problem.
 * @returns {Generator<Problem>}
 */
export function* undeclaredNames(analysis, built, unused) {
  const { node, stub, signature } = built;
  const given = new Set(node.edges.map(({ name }) => name));
  for (const taken of signature.taken) {
    const { name, at, inheritedAt, fromField } = taken;
    if (given.has(name)) continue;
    const ofBase = inheritedAt && !fromField && at.file !== stub.source ? codeInBase(analysis, taken) : undefined;
    // A package's class may well take options that are not given.
    const code = ofBase ? 'E_UNDECLARED' : isOwn(analysis.project.folder, at.file.path) && codeFor(built, taken);
    if (!code) continue;
    given.add(name);
    const untaken = [...unused].filter((other) => !signature.taken.some((one) => one.name === other));
    const meant = nearest(name, untaken);
    const wanted = meant ? undefined : (ofBase ?? codeLike(analysis, node, name));
    unused.delete(meant ?? '');
    yield {
      code,
      message: `${inheritedAt ? 'The base class of ' : ''}${labelOf(node)} takes '${name}', which __deps__ does not declare, so it will be undefined`,
      hint: meant
        ? `__deps__ has '${meant}': spell both alike`
        : ofBase
          ? `Add ${asKey(name)}: '${ofBase}' to this module's __deps__; those of a base class are not inherited`
          : generalHint(built, taken),
      fix: meant ? renamedKey(node.deps, meant, name) : wanted ? declaring(built, name, wanted) : undefined,
      at: inheritedAt ?? at,
      node,
    };
  }
}

/**
 * The dependencies that a base class declares and takes, and that the call of `super` leaves out.
 * @param {Analysis} analysis
 * @param {Built} built
 * @param {Set<string>} unused Loses each of them.
 * @returns {Generator<Problem>}
 */
export function* withheldFromBase(analysis, { node, stub, signature }, unused) {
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
