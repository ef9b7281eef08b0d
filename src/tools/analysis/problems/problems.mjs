// Runs every check over an analysis, and puts what they find in the order in which it is shown.
import { isOwn } from '../project/survey.mjs';
import { frozenWrites } from './frozen.mjs';
import { importCycles } from './import-cycles.mjs';
import { followImports } from './imports.mjs';
import { libraryObjects } from './library-objects.mjs';
import { missingResults, startsThatNeverRun } from './lifecycle.mjs';
import { linkFaults } from './link-faults.mjs';
import { stubOf } from './locate.mjs';
import { missingMarkers } from './markers.mjs';
import { missingMethods } from './methods.mjs';
import { duplicateSingletons, ignoredConfigurations, overruled, unreachableModules } from './oversights.mjs';
import { parameterProblems } from './parameters.mjs';
import { strayContributions, suspectAbsences, unexportedDescriptors } from './typos.mjs';
import { unreadablePlaces } from './unreadable.mjs';
import { refusedWithoutTool } from './without-tool.mjs';

/** @import { Analysis, Problem } from '../project/types.js' */

/** @param {Problem} problem */
export const isError = ({ code }) => code.startsWith('E_');

/** @param {Problem} problem */
export const severityOf = (problem) => (isError(problem) ? 'error' : 'warning');

/**
 * Every problem, as often as a node or an edge has it.
 * @param {Analysis} analysis
 */
export function findProblems(analysis) {
  // A package's style is its author's business; whether it links is the application's.
  const own = [...analysis.nodes.keys()].filter((node) => {
    const path = stubOf(analysis, node)?.source?.path;
    return node.record?.root && path && isOwn(analysis.project.folder, path);
  });
  const ownSet = new Set(own);
  const imports = followImports(analysis);
  return [
    ...linkFaults(analysis),
    ...analysis.mockProblems,
    ...imports.problems,
    ...refusedWithoutTool(analysis, imports.problems),
    ...importCycles(analysis, imports.reached),
    ...parameterProblems(analysis, own),
    ...missingMethods(analysis, own),
    ...frozenWrites(analysis, ownSet),
    ...libraryObjects(analysis, own),
    ...missingResults(analysis, own),
    ...startsThatNeverRun(analysis),
    ...unreadablePlaces(analysis),
    ...duplicateSingletons(analysis),
    ...suspectAbsences(analysis),
    ...strayContributions(analysis),
    ...missingMarkers(analysis, ownSet),
    ...unexportedDescriptors(analysis, own),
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
