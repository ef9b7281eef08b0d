// Holds what each built export takes against what is declared for it. The linker sees only the declarations, so it
// would give `undefined` for a name that is missing, and build a dependency that nothing uses.
import { doubts, signatureOf } from '../source/facts.mjs';
import { missingArguments, takenByPosition } from './arguments.mjs';
import { builtFrom, stubOf } from './locate.mjs';
import { undeclaredNames, withheldFromBase } from './undeclared.mjs';
import {
  lostLinkOptions,
  overruledStatics,
  strayDeclarations,
  unusedArguments,
  unusedNames,
  unusedProblem,
} from './unused.mjs';

/** @import { FactoryNode, Node } from '../../../core/seam/types.js' */
/** @import { Analysis, Problem, Signature, Stub } from '../project/types.js' */

/**
 * @typedef {object} Built An export that is built, with what its source says.
 * @property {FactoryNode} node
 * @property {Stub} stub
 * @property {Signature} signature
 * @property {boolean} flat It has the module's flat `__deps__`, which other exports may share.
 * @property {boolean} mayBeOrdinary Nothing builds it and nothing is declared for it alone, so it may be no factory.
 */

/**
 * @param {Analysis} analysis
 * @param {FactoryNode} node
 * @param {Stub} stub
 * @param {Signature} signature
 * @returns {Built}
 */
function describeBuilt({ guessed }, node, stub, signature) {
  const flat = node.deps === stub.namespace.__deps__ && !node.positional;
  const declares = stub.exports.has('__deps__') && !(flat && node.id.exportName !== 'default');
  const mayBeOrdinary = guessed.has(node) && !declares && !signature.statics.__deps__;
  return { node, stub, signature, flat, mayBeOrdinary };
}

/**
 * Whether the declaration shows all that the export will be given. The caller of `construct` supplies what it likes.
 * @param {Built} built
 */
const isFullyDeclared = ({ node, stub }) =>
  !node.forCaller &&
  !stub.unread.__deps__.length &&
  !doubts.has(node.deps) &&
  !stub.source?.unexported?.has('__deps__');

/**
 * @param {Analysis} analysis
 * @param {Built} built
 * @param {Built[]} builders All that are built from its module.
 * @returns {Generator<Problem>}
 */
function* problemsOf(analysis, built, builders) {
  yield* overruledStatics(built);
  yield* lostLinkOptions(built);
  const complete = isFullyDeclared(built);
  const missing = complete ? missingArguments(analysis, built) : [];
  yield* missing;
  if (built.node.positional) return yield* unusedArguments(analysis, built);
  // To mistake the object of dependencies for the first of them is one problem, whatever follows from it.
  const mistaken = complete ? takenByPosition(analysis, built) : undefined;
  if (mistaken && !missing.length) yield mistaken;
  if (mistaken) return;
  const unused = unusedNames(built, builders);
  if (complete) yield* undeclaredNames(analysis, built, unused);
  yield* withheldFromBase(analysis, built, unused);
  for (const name of unused) yield unusedProblem(built, name);
}

/**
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
    if (!stub || !signature || node.kind !== 'factory') continue;
    if (node.record?.root?.dialect && !stub.exports.has('__deps__')) continue;
    const built = describeBuilt(analysis, node, stub, signature);
    if (!byModule.get(stub)?.push(built)) byModule.set(stub, [built]);
  }
  for (const builders of byModule.values()) for (const built of builders) yield* problemsOf(analysis, built, builders);
}
