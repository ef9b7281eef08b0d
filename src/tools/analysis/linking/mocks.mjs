// Finds the mocks, given to `register` or to `link`, that would replace nothing.
import { didYouMean, format, moduleCodeOf, nearest } from '../../../core/seam/shared.mjs';
import { controllersOf, spellsOutControllers, takesAdapter } from './controllers.mjs';
import { replacement } from './fixes.mjs';

/** @import { Edge, Node } from '../../../core/seam/types.js' */
/** @import { CallSite, Problem } from '../project/types.js' */
/** @import { Requests } from './requests.mjs' */

/**
 * The codes under which a mock would replace the target of one of some edges.
 * @param {Edge[]} edges
 */
const mockableIn = (edges) => new Set(edges.flatMap(({ id }) => [format(id), moduleCodeOf(id)]));

/**
 * `register` takes any code, so a wrong one leaves the real thing in place.
 * @param {Requests} requests
 * @param {Edge[]} used Every edge of the application, and of its tests.
 * @returns {Promise<Problem[]>}
 */
export async function misspeltMocks(requests, used) {
  const { sites, dialect } = requests;
  const asked = mockableIn(used);
  const problems = [];
  for (const { code, at } of sites.registered) {
    const edge = requests.connect(code);
    if (asked.has(format(edge.id))) continue;
    const { moduleName, exportName } = edge.id;
    // A mock stands for one marker and one list of wrappers.
    const otherwise = used.find(({ id }) => id.moduleName === moduleName && id.exportName === exportName);
    const meant = otherwise
      ? !dialect && !sites.reconfigured && format(otherwise.id).replace('__default$', '$')
      : (await requests.correct(edge))?.code;
    if (!meant) continue;
    const message = `The mock of '${code}' replaces nothing`;
    problems.push({ code: 'W_ABSENT', message, hint: didYouMean(meant), fix: replacement(at, code, meant), at });
  }
  return problems;
}

/**
 * Every edge below a subject, behind lazy links and in the controllers of its servers too.
 * @param {Requests} requests
 * @param {Edge} subject
 * @returns {Promise<{ edges: Edge[], complete: boolean }>} It is not complete if a server may have other controllers.
 */
async function neededBy(requests, subject) {
  const { linker, sites } = requests;
  const { graph } = linker;
  const starts = new Set([subject]);
  for (;;) {
    const explored = starts.size;
    const edges = await linker.explore([...starts]);
    const nodes = new Set(edges.flatMap((edge) => graph.nodeAt(edge) ?? []));
    for (const site of controllersOf(nodes, graph, sites).keys()) starts.add(requests.edgeOf(site));
    if (starts.size > explored) continue;
    /** @param {Node} server */
    const isSpeltOut = ({ record }) => {
      const [site] = sites.controllersIn(record?.url);
      return site && spellsOutControllers(site.at.file);
    };
    return { edges, complete: [...nodes].filter((node) => takesAdapter(graph, node)).every(isSpeltOut) };
  }
}

/**
 * `link` refuses a mock that its subject does not need.
 * @param {Requests} requests
 * @param {CallSite} site A call of `link`.
 * @returns {Promise<Problem[]>}
 */
export async function unusedMocks(requests, site) {
  const { edges, complete } = await neededBy(requests, requests.edgeOf(site));
  const needed = mockableIn(edges);
  const unmocked = [...needed].filter((other) => !site.mocks.some((mock) => mock.code === other));
  const reconfigures = /\.(?:alias|contribute|provide|add[A-Z]\w+)\(/.test(site.at.file.text);
  const problems = [];
  for (const { code, at } of site.mocks) {
    const edge = requests.connect(code);
    const mocked = format(edge.id);
    // A controller that cannot be seen may need any code that exists.
    if (needed.has(mocked) || (!complete && !(await requests.misnaming(edge)))) continue;
    const meant = nearest(
      mocked,
      unmocked.filter((other) => other.includes('$') || !code.includes('$')),
    );
    if (!meant && (!complete || reconfigures || requests.sites.reconfigured)) continue;
    problems.push({
      code: 'E_CONFIG',
      message: `Nothing that '${site.code}' needs uses the mock of '${code}'`,
      hint: didYouMean(meant) ?? 'Remove the mock',
      fix: meant && /^[\w$]+$/.test(meant) ? replacement(at, code, meant) : undefined,
      at,
    });
  }
  return problems;
}
