// Finds the parameters that get no argument, and those that get the object of dependencies in place of one of them.
import { asString, replacement, rewritten } from '../linking/fixes.mjs';
import { isOwn } from '../project/survey.mjs';
import { literals } from '../source/facts.mjs';
import { labelOf } from './locate.mjs';

/** @import { Analysis, Fix, Positional, Problem } from '../project/types.js' */
/** @import { Built } from './parameters.mjs' */

/**
 * The array that gives each parameter the dependency that an object declares under its name, if each has one.
 * @param {Built} built
 */
function asArray({ node: { deps, edges }, signature: { positional } }) {
  const codes = positional.flatMap(({ label }) => edges.find(({ name }) => name === label)?.code ?? []);
  if (codes.length !== positional.length || codes.length !== edges.length) return undefined;
  const text = `[${codes.map(asString).join(', ')}]`;
  return { text, at: literals.get(deps) };
}

/**
 * @param {Built} built
 * @returns {Pick<Problem, 'hint' | 'fix'>}
 */
function adviceOnPositions(built) {
  const { node, stub, signature, flat } = built;
  const array = asArray(built);
  if (!array) {
    const labels = signature.positional.map(({ label }) => label ?? '…').join(', ');
    return { hint: `Declare __deps__ as an array, with one code for each of (${labels})` };
  }
  // A flat array would no longer serve the named exports, and a base's or an imported list has other readers too.
  const isShared = flat && Object.keys(stub.namespace).some((name) => name !== 'default' && !name.startsWith('__'));
  const isOwnList = array.at?.file === stub.source && !isShared && !signature.positional[0].inheritedAt;
  return {
    hint: `Declare the dependencies of ${labelOf(node)} by position: ${array.text}`,
    fix: isOwnList ? rewritten(array.at, array.text) : undefined,
  };
}

/**
 * Whether a parameter with no argument is an error, a warning, or as its function allows.
 * @param {Built} built
 * @param {Positional} parameter
 */
function codeFor({ node, signature, mayBeOrdinary }, { required, tested, needed, assumed, label, inheritedAt }) {
  if (!required || tested) return undefined;
  if (node.positional) {
    // An array promises one entry for each parameter, and only in a class can a field be followed to its tests.
    if (needed || (assumed && signature.isClass)) return 'E_UNDECLARED';
    return label?.startsWith('_') ? undefined : 'W_UNDECLARED';
  }
  // A subclass may override the method of its base that needs the argument.
  if (needed && !inheritedAt && !mayBeOrdinary) return 'E_UNDECLARED';
  return needed || (assumed && !inheritedAt) ? 'W_UNDECLARED' : undefined;
}

/**
 * The parameters after the last argument. Without an array there is one argument, the object of dependencies.
 * @param {Analysis} analysis
 * @param {Built} built
 * @returns {Problem[]}
 */
export function missingArguments({ project }, built) {
  const { node, signature, mayBeOrdinary } = built;
  if (mayBeOrdinary && !node.edges.length) return [];
  return signature.positional.slice(node.positional ? node.edges.length : 1).flatMap((parameter) => {
    const { name, label, at, inheritedAt } = parameter;
    const code = isOwn(project.folder, at.file.path) && codeFor(built, parameter);
    if (!code) return [];
    const taker = `${inheritedAt ? 'The base class of ' : ''}${labelOf(node)}`;
    const which = label ? `'${label}'` : `parameter ${Number(name) + 1}`;
    const advice = node.positional
      ? { hint: `Add its code to __deps__ at index ${name}, or give it a default` }
      : adviceOnPositions(built);
    const message = `${taker} gets no argument for ${which}, so it will be undefined`;
    return [{ code, message, ...advice, at: inheritedAt ?? at, node }];
  });
}

/**
 * @param {Positional} parameter
 * @param {string} name
 * @returns {Fix | undefined}
 */
const destructuring = ({ at }, name) =>
  replacement(at, name, /^\s*=>/.test(at.file.text.slice(at.end, at.end + 40)) ? `({ ${name} })` : `{ ${name} }`);

/**
 * `constructor(store)` under `__deps__ = { store }`: the parameter has the name of a dependency that it never reads.
 * @param {Analysis} analysis
 * @param {Built} built
 * @returns {Problem | undefined}
 */
export function takenByPosition({ guessed }, built) {
  const { node, stub, signature } = built;
  const [first] = signature.positional;
  const name = first?.label;
  if (!name || !node.edges.some((edge) => edge.name === name)) return undefined;
  if (signature.escapes || signature.forwards || signature.taken.some((one) => one.name === name)) return undefined;
  /** @param {string} member */
  const isThere = (member) => member in Object.prototype || node.edges.some((edge) => edge.name === member);
  const fails = signature.taken.some((one) => one.needed && !isThere(one.name));
  const braces = {
    hint: `Dependencies come as one object: write ({ ${name} })`,
    fix: first.at.file === stub.source ? destructuring(first, name) : undefined,
  };
  return {
    code: fails && !guessed.has(node) ? 'E_UNDECLARED' : 'W_UNUSED',
    message: `${labelOf(node)} takes '${name}' by position, but is given an object that holds it`,
    ...(signature.isClass && asArray(built) ? adviceOnPositions(built) : braces),
    at: first.inheritedAt ?? first.at,
    node,
  };
}
