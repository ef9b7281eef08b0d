// Runs every check over an analysis, and puts what they find in the order in which it is shown.
import { routelessControllers } from './controllers.mjs';
import { frozenWrites } from './frozen.mjs';
import { importCycles } from './import-cycles.mjs';
import { followImports } from './imports.mjs';
import { libraryObjects } from './library-objects.mjs';
import { missingResults, startsThatNeverRun } from './lifecycle.mjs';
import { linkFaults } from './link-faults.mjs';
import { isOwnNode } from './locate.mjs';
import { missingMarkers } from './markers.mjs';
import { missingMethods } from './methods.mjs';
import { duplicateSingletons, ignoredConfigurations, overruled, unreachableModules } from './oversights.mjs';
import { parameterProblems } from './parameters.mjs';
import { scopeValueProblems } from './scope-values.mjs';
import { misspeltDescriptors, strayContributions, suspectAbsences, unexportedDescriptors } from './typos.mjs';
import { unreadablePlaces } from './unreadable.mjs';
import { refusedWithoutTool } from './without-tool.mjs';

/** @import { Node } from '../../../core/seam/types.js' */
/** @import { Analysis, Problem } from '../project/types.js' */

/** @param {Problem} problem */
export const isError = ({ code }) => code.startsWith('E_');

/** @param {Problem} problem */
export const severityOf = (problem) => (isError(problem) ? 'error' : 'warning');

/**
 * Every problem, as often as a node or an edge has it.
 * @param {Analysis} analysis
 * @param {Node[]} [suspects] The checks that are given `own` or `suspects` look only at these nodes. Such a check must
 * name the examined node in its problem, and whether it finds one may depend only on that node's module and on those of
 * its dependencies and dependants.
 */
export function findProblems(analysis, suspects = [...analysis.nodes.keys()]) {
  const own = suspects.filter((node) => isOwnNode(analysis, node));
  const imports = followImports(analysis);
  return [
    ...linkFaults(analysis),
    ...analysis.mockProblems,
    ...imports.problems,
    ...refusedWithoutTool(analysis, imports.problems),
    ...importCycles(analysis, imports.reached),
    ...parameterProblems(analysis, own),
    ...missingMethods(analysis, own),
    ...frozenWrites(analysis, own),
    ...libraryObjects(analysis),
    ...missingResults(analysis, own),
    ...startsThatNeverRun(analysis),
    ...scopeValueProblems(analysis),
    ...unreadablePlaces(analysis, suspects),
    ...duplicateSingletons(analysis),
    ...suspectAbsences(analysis),
    ...strayContributions(analysis),
    ...missingMarkers(analysis),
    ...unexportedDescriptors(analysis, own),
    ...misspeltDescriptors(analysis, own),
    ...routelessControllers(analysis),
    ...ignoredConfigurations(analysis),
    ...overruled(analysis),
    ...unreachableModules(analysis, imports.reached),
  ];
}

/**
 * Each mistake once, however many chains lead to it: errors first, then by file and place.
 * @param {Problem[]} problems
 */
export function distinct(problems) {
  /** @type {Map<string, Problem>} */
  const seen = new Map();
  for (const problem of problems) {
    const { at, code, message } = problem;
    const key = `${at?.file.path} ${at?.start} ${code} ${message}`;
    if (!seen.has(key)) seen.set(key, problem);
  }
  return [...seen.values()].sort((a, b) => {
    const [first, second] = [a.at?.file.path ?? '', b.at?.file.path ?? ''];
    return (
      Number(isError(b)) - Number(isError(a)) ||
      Number(first > second) - Number(first < second) ||
      (a.at?.start ?? 0) - (b.at?.start ?? 0)
    );
  });
}
