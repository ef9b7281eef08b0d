// What may come next in a code: a segment, then an export, a marker and wrappers.
import { builtinModules } from 'node:module';
import { join } from 'node:path';
import { isPattern, rootFor, splitPrefixes } from '../../../core/seam/shared.mjs';
import { aliasChain, readCode } from '../../analysis/mentions/reading.mjs';
import { listModules } from '../../analysis/project/survey.mjs';
import { DEFERRED } from './hover.mjs';
import { matchesOf } from './subjects.mjs';

/** @import { Choice } from './completion.mjs' */
/** @import { Session } from './session.mjs' */

const MARKERS = {
  $: 'one for the container or the scope',
  $$: 'a new one, disposed with its holder',
  $$$: 'a new one, never disposed',
};

/** @type {Record<string, string>} */
const PREFIXES = {
  'lazy:': DEFERRED.lazy,
  'optional:': 'undefined where it is absent',
  'all:': 'all that is contributed to a name, or all modules that match a pattern',
  'inScope:': DEFERRED.inScope,
  'construct:': DEFERRED.construct,
  '~': DEFERRED.resolver,
  'node:': 'a built-in',
  'npm:': 'a package',
};

/** @type {(stem: string) => Choice[]} */
const marked = (stem) =>
  Object.entries(MARKERS).map(([marker, detail]) => ({ label: stem + marker, kind: 'marker', detail }));

/** @type {(names: string[], head: string, kind: Choice['kind']) => Choice[]} The segment that follows `head` in each. */
const segmentsAfter = (names, head, kind) =>
  names
    .filter((name) => name.startsWith(head) && name !== head)
    .map((name) => {
      const [label] = /** @type {RegExpExecArray} */ (/^[^_$]*(?:_(?!_)|.*)/.exec(name.slice(head.length)));
      const continues = label.endsWith('_');
      return { label, kind: continues ? 'folder' : kind, continues: continues || kind === 'module' };
    });

/** @type {(session: Session, platform: string) => string[]} */
function outsideNames({ codes, model }, platform) {
  if (platform === 'node:')
    return builtinModules.filter((name) => name[0] !== '_').map((name) => name.replace('node:', ''));
  try {
    const { dependencies, devDependencies, peerDependencies } = JSON.parse(
      codes.file(join(model.project.folder, 'package.json')).text,
    );
    return Object.keys({ ...dependencies, ...peerDependencies, ...devDependencies });
  } catch {
    return [];
  }
}

/** @type {(session: Session, modules: string) => string[]} Those that a half-typed pattern matches. */
function matching(session, modules) {
  const pattern = readCode(session.model.config, `all:${modules}`)?.pattern;
  return pattern ? matchesOf(session, pattern) : [];
}

/** @type {(session: Session, names: string[], head: string, typed: string) => Choice[]} For the last segment of a pattern. */
function patternChoices(session, names, head, typed) {
  const segments = isPattern(head)
    ? matching(session, `${head}*`).map((name) => ({
        label: name.replace(/.*_/, ''),
        kind: /** @type {const} */ ('module'),
      }))
    : segmentsAfter(names, head, 'module').filter(({ kind }) => kind === 'folder');
  /** @type {Choice[]} */
  const stars = [
    { label: '*$', kind: 'marker', detail: 'every module in this folder' },
    { label: '**_*$', kind: 'marker', detail: 'every module in this folder and below it' },
  ];
  const isFolder = isPattern(head) || (head && names.some((name) => name.startsWith(head)));
  const isWhole = isPattern(head + typed) && matching(session, head + typed).length > 0;
  return [...(isWhole ? marked(typed) : []), ...segments, ...(isFolder ? stars : [])];
}

/**
 * @param {Session} session
 * @param {{ typed: string, namesOnly: boolean, isKey: boolean }} typing
 * @param {(path: string) => string[]} exportsIn
 * @returns {{ replaced: string, choices: Choice[] }} With the end of the typed text, which a choice replaces.
 */
export function codeChoices(session, { typed, namesOnly, isKey }, exportsIn) {
  const { config, files, modules } = session.model;
  const { unprefixed, collection, kind, optional } = splitPrefixes(typed);
  /** @type {(moduleCode: string) => string[]} */
  const exportsOf = (moduleCode) => {
    if (isPattern(moduleCode)) return [...new Set(matching(session, moduleCode).flatMap(exportsOf))];
    const id = readCode(config, moduleCode)?.id;
    const target = id ? String(aliasChain(config, id).at(-1)) : '';
    if (target.startsWith('node:')) return Object.keys(process.getBuiltinModule(target) ?? {});
    const path = session.codes.pathOf(target);
    return path && files.isFile(path) ? exportsIn(path).filter((name) => /^[a-z]\w*$/i.test(name)) : [];
  };

  const [, subject, marker, wrappers] = /^([^$]*)(\$*)(.*)$/.exec(unprefixed) ?? [];
  const isLegacy = Boolean(rootFor(config.roots, unprefixed)?.dialect);
  const [moduleCode, exported] = subject.split(isLegacy ? /(?:__|\.)(.*)/ : /__(.*)/);
  if (marker) {
    const own = exportsOf(moduleCode).filter((name) => !name.includes('_') && name !== (exported ?? 'default'));
    const names = [...own, ...config.wrappers.keys()].filter((name) => name !== 'default');
    /** @type {(stem: string) => Choice[]} */
    const wrapping = (stem) => names.map((name) => ({ label: stem + name, kind: 'method', detail: 'a wrapper' }));
    if (!wrappers) return { replaced: marker, choices: [...marked(''), ...wrapping(`${marker}_`)] };
    return { replaced: wrappers.replace(/.*_/, ''), choices: wrapping('') };
  }
  /** @type {(moduleCode: string, stem: string) => Choice[]} */
  const exporting = (moduleCode, stem) =>
    exportsOf(moduleCode).map((name) => ({ label: stem + name, kind: 'export', continues: true }));
  if (exported !== undefined) {
    const choices = exporting(moduleCode, '');
    const isWhole = !namesOnly && choices.some(({ label }) => label === exported);
    return { replaced: exported, choices: [...(isWhole ? marked(exported) : []), ...choices] };
  }
  const [platform] = /^(?:node|npm):/.exec(unprefixed) ?? [];
  if (platform) {
    const choices = outsideNames(session, platform).map((label) => ({ label, kind: /** @type {const} */ ('module') }));
    return { replaced: unprefixed.slice(platform.length), choices };
  }

  const replaced = unprefixed.replace(/.*_/, '');
  const head = unprefixed.slice(0, unprefixed.length - replaced.length);
  const installed = config.roots.filter((root) => !session.codes.roots.has(root) && unprefixed.startsWith(root.prefix));
  const listed = [...modules, ...listModules(config, installed, files)].flatMap(({ name }) => name ?? []);
  if (collection) {
    const collections = config.contributions.map((contribution) => contribution.collection);
    return {
      replaced,
      choices: [...segmentsAfter(collections, head, 'value'), ...patternChoices(session, listed, head, replaced)],
    };
  }
  const names = [...listed, ...config.aliases.keys()].filter((name) => !name.includes(':'));
  const provided = [...config.providers.keys()].map((code) => (namesOnly ? code.split(/__|\$/)[0] : code));
  const choices = [
    ...segmentsAfter([...names, ...config.roots.map(({ prefix }) => prefix.replace(/_?$/, '_'))], head, 'module'),
    ...segmentsAfter(
      provided.filter((code) => !code.includes(':')),
      head,
      'value',
    ),
  ];
  if (names.includes(unprefixed) && !namesOnly) {
    const named = isLegacy && isKey ? [] : exporting(unprefixed, replaced + (isLegacy ? '.' : '__'));
    choices.unshift(...marked(replaced).slice(0, isLegacy ? 2 : 3), ...named);
  }
  // `App_User_` may be on its way to `App_User__`.
  if (!replaced && names.includes(head.slice(0, -1))) choices.push(...exporting(head.slice(0, -1), '_'));
  for (const [label, detail] of head || isKey ? [] : Object.entries(PREFIXES)) {
    const isRepeat = label === 'optional:' ? optional : kind !== 'eager' && splitPrefixes(label).kind !== 'eager';
    if (!isRepeat && (!namesOnly || /^n/.test(label))) choices.push({ label, detail, kind: 'prefix', continues: true });
  }
  return { replaced, choices };
}
