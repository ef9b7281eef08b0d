// Finds everything that a manifest must hold: what the codes link to here, and what they may link to elsewhere.
import { ProjectModel } from '../analysis/model/model.mjs';
import { stubOf } from '../analysis/problems/locate.mjs';
import { parsed } from '../analysis/project/survey.mjs';
import { moduleCodeOf, splitPrefixes } from '../../core/seam/shared.mjs';
import { AskedCodes } from './asked.mjs';

/** @import { Mention, Role } from '../analysis/mentions/types.js' */
/** @import { Analysis, Config } from '../analysis/project/types.js' */

/** @type {Role[]} */
const ASKING = ['request', 'query', 'other'];

/**
 * @param {Config} config
 * @param {string} code
 * @returns {import('../../../types.js').DepId | undefined} Nothing for a code that is malformed, or of a dialect.
 */
export const idAsWritten = ({ parser }, code) => parsed(parser, splitPrefixes(code).unprefixed);

/** @type {(config: Config, code: string) => string | undefined} */
export function moduleAsWritten(config, code) {
  const id = idAsWritten(config, code);
  return id && moduleCodeOf(id);
}

/**
 * Whether the configuration names a code that it did not use this time. It may use it in another environment.
 * @param {Config} config
 * @param {Mention} mention
 */
function isDormant({ aliases, contributions, providers }, { role, code }) {
  if (role === 'aliasTo') return ![...aliases.values()].some((id) => moduleCodeOf(id) === code);
  if (role === 'contribution') return !contributions.some((one) => one.code === code);
  const used = () => [...providers.values()].flatMap((source) => Object.values(Object(source).deps ?? {}));
  return role === 'deps' && !used().includes(code);
}

/**
 * Codes that build every export of some modules, since an alias does not say which is wanted.
 * @param {ProjectModel} model
 * @param {string[]} moduleCodes
 */
async function everyExport(model, moduleCodes) {
  if (!moduleCodes.length) return [];
  const analysis = await model.analyse(moduleCodes);
  return analysis.links.flatMap(({ holder, node }) => {
    const stub = !holder && stubOf(analysis, node);
    const names = stub && node.record?.root ? [...stub.exports.keys()] : [];
    return stub
      ? [node.code, ...names.filter((name) => !name.startsWith('_')).map((name) => `${node.code}__${name}$`)]
      : [];
  });
}

/**
 * Links everything that may run with some codes, in any environment:
 *
 * 1. The codes themselves are linked.
 * 2. The files that run with them are searched for more codes: requests, and the unused branches of the configuration.
 * 3. Each module that an alias or a provider hides is linked too, as if there were none.
 * 4. Steps 2 and 3 are repeated for what they have added, until they add nothing.
 *
 * @param {ProjectModel} model
 * @param {string[]} codes With none, the whole application.
 * @param {string} out Where the manifest will be.
 * @returns {Promise<{ analyses: Analysis[], asked: AskedCodes, mentions: Mention[] }>} The first analysis is that of
 * the codes alone. The others start from guesses, so their faults mean nothing.
 */
export async function reach(model, codes, out) {
  const { project, config, host } = model;
  const analyses = [await model.analyse(codes)];
  const asked = new AskedCodes(analyses[0]);
  const configFiles = asked.withImports(project.configFile ? [project.configFile] : []);
  const program = codes.length ? asked.programOf(codes, out) : asked.sources;
  // An alias or a provider may be there in one environment only, and the module that it hides used in the others.
  const unconfigured = new ProjectModel(project, { ...config, aliases: new Map(), providers: new Map() }, host);
  /** @type {Mention[]} */
  let mentions = [];
  /** @type {Set<string>} */
  const tried = new Set(codes);
  /** @param {string[]} wanted */
  const untried = (wanted) => wanted.filter((code) => !tried.has(code) && tried.add(code));
  /** @type {Set<string>[]} */
  const [unhidden, reached] = [new Set(), new Set()];

  for (let done = 0; done < analyses.length;) {
    const fresh = analyses.slice(done);
    done = analyses.length;
    const links = fresh.flatMap((analysis) => analysis.links);
    for (const { stubs } of fresh) for (const { source } of stubs.values()) if (source) reached.add(source.path);
    const files = [...asked.withImports([...configFiles, ...program, ...reached])];
    mentions = files.flatMap((path) => asked.in(path));
    // The linker has already followed the `deps` of the modules that it reached.
    const dormant = files.flatMap((path) =>
      asked.in(path).filter((one) => (one.role !== 'deps' || !reached.has(path)) && isDormant(config, one)),
    );
    const wanted = [...mentions.filter(({ role }) => ASKING.includes(role)), ...dormant];
    const targets = untried(wanted.flatMap(({ role, code }) => (role === 'aliasTo' ? code : [])));
    const next = [...untried(wanted.map(({ code }) => code)), ...(await everyExport(model, targets))];

    const hidden = links.flatMap(({ edge, node }) => {
      const name = moduleAsWritten(config, edge.code);
      const isHidden = name && node.kind !== 'collection' && node.record?.moduleCode !== name;
      return isHidden && !unhidden.has(name) && unhidden.add(name) ? name : [];
    });
    const theirs = await everyExport(unconfigured, hidden);
    if (theirs.length) {
      const analysis = await unconfigured.analyse(theirs);
      analyses.push(analysis);
      // What they need may be aliased in its turn.
      next.push(...untried(analysis.links.flatMap(({ holder, edge }) => (holder ? edge.code : []))));
    }
    if (next.length) analyses.push(await model.analyse(next));
  }
  return { analyses, asked, mentions };
}
