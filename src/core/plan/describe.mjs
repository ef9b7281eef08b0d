// Makes the node for a target, from its module's export or from its provider or mock.
import { LinkError } from '../base/errors.mjs';
import { suggest } from '../base/suggestions.mjs';
import { isFunction } from '../base/values.mjs';
import { format, moduleCodeOf } from '../codes/format.mjs';
import { applyAliases } from '../codes/hooks.mjs';
import { splitPrefixes } from '../codes/prefixes.mjs';
import { readDeps, readStaticDeps } from '../modules/deps.mjs';
import { ownExport, staticOf } from '../modules/descriptors.mjs';
import { isClass } from '../modules/functions.mjs';
import { readLink, readStaticLink } from '../modules/link-options.mjs';
import { createNode } from './nodes.mjs';

/** @import { DepList, Wrapper } from '../../../types.js' */
/** @import { Config, Lifecycle, Parser } from '../base/types.js' */
/** @import { ModuleRecord } from '../modules/types.js' */
/** @import { Source, Substitutes } from './substitutes.mjs' */
/** @import { Edge, FactoryNode, Lifetime, Node, Target } from './types.js' */

/** @typedef {(deps: DepList, dialect?: Parser) => readonly Edge[]} Connect Makes the edges of the node. */

/**
 * @param {Target} target
 * @param {Lifecycle} lifecycle
 * @returns {Lifetime}
 */
function lifetimeOf({ id: { life, composition }, forCaller }, { scoped }) {
  if (forCaller) return 'unowned';
  if (life === 'S' || composition === 'A') return scoped ? 'scoped' : 'singleton';
  return life ? 'transient' : 'unowned';
}

/**
 * @param {Target} target
 * @param {Pick<FactoryNode, 'factory' | 'deps' | 'lifecycle' | 'ours' | 'wrappers' | 'edges'>} details
 */
function factoryNode(target, details) {
  const lifetime = lifetimeOf(target, details.lifecycle);
  return createNode('factory', target, Object.assign(details, { lifetime, positional: Array.isArray(details.deps) }));
}

/**
 * @param {ModuleRecord} record
 * @param {string} name
 */
function exportOf({ namespace, standIn, moduleCode, url }, name) {
  if (name in namespace || (standIn && namespace[name] !== undefined)) return namespace[name];
  // Like a CommonJS module, a mock of a module is its own default export.
  if (standIn && name === 'default') return namespace;
  const hint = suggest(name, Object.keys(namespace));
  const summary = `Export '${name}' is not found in '${moduleCode}'`;
  throw new LinkError('E_NO_EXPORT', summary, { url, hint, facts: { key: name } });
}

/**
 * The wrappers that a target's code names. A module's own export comes before a registered wrapper.
 * @param {Config} config
 * @param {Target} target
 * @returns {Node['wrappers']}
 */
function wrappersOf({ wrappers: registered }, { id, code, record }) {
  const found = id.wrappers.map((name) => {
    const wrapper = (record && ownExport(record, name)) ?? registered.get(name);
    if (isFunction(wrapper)) return Object.freeze(/** @type {[string, Wrapper]} */ ([name, wrapper]));
    const known = [...Object.keys(record?.namespace ?? {}), ...registered.keys()].filter((other) => other !== name);
    const summary = `Wrapper '${name}' of '${code}' is no exported or registered function`;
    throw new LinkError('E_WRAPPER', summary, { url: record?.url, hint: suggest(name, known), facts: { key: name } });
  });
  return Object.freeze(found);
}

/**
 * Whether a dependency makes the container build `target`'s export before its holder. That export could not have this
 * dependency itself, since that would be a cycle. Behind a prefix that injects a function, it can.
 * @param {Config} config
 * @param {Target} target
 * @param {string} code
 */
function buildsExport(config, target, code) {
  const { kind, collection, unprefixed } = splitPrefixes(code);
  if (kind !== 'eager' || collection) return false;
  try {
    const id = applyAliases(config, config.parser.parse(unprefixed));
    const isSame = moduleCodeOf(id) === moduleCodeOf(target.id) && id.exportName === target.id.exportName;
    return isSame && id.composition === 'F';
  } catch {
    // The edge reports a malformed code.
    return false;
  }
}

/**
 * Whether `npm:x$` builds a package's default export, instead of giving it as it is.
 * @param {ModuleRecord} record
 * @param {unknown} value
 */
const asksToBeBuilt = (record, value) => ownExport(record, '__deps__') || isClass(value) || staticOf(value, '__deps__');

/**
 * @param {Config} config
 * @param {Target} target One whose module is loaded.
 * @param {Substitutes} substitutes
 * @param {Connect} connect
 * @returns {Node}
 */
export function describeExport(config, target, substitutes, connect) {
  const record = /** @type {ModuleRecord} */ (target.record);
  const { platform, exportName, composition } = target.id;
  const name = exportName || 'default';
  const isApplication = platform === 'teq';
  const whole = (!isApplication && record.imported) || record.namespace;
  const value = exportName || composition === 'F' ? exportOf(record, name) : whole;
  const isBuilt = composition === 'F' && (isApplication || exportName || asksToBeBuilt(record, value));
  if (!isBuilt) {
    return createNode(record.standIn ? 'value' : 'export', target, { value, wrappers: wrappersOf(config, target) });
  }

  const dialect = record.root?.dialect;
  const inDialect = dialect?.describe(value, record.namespace);
  const factory = inDialect?.factory ?? value;
  if (!isFunction(factory)) {
    throw new LinkError('E_BUILD', `Cannot build '${target.code}': export '${name}' is no class or function`, {
      url: record.url,
      hint: record.standIn
        ? `A mock or a value for '${record.moduleCode}' stands for the whole module. To give the object, use '${target.code}'`
        : `Use '${record.moduleCode}__${name}' to get it as it is`,
      facts: { key: name },
    });
  }
  const lifecycle = readLink(record, name, factory);
  const deps = inDialect?.deps ?? readDeps(record, name, factory, (code) => buildsExport(config, target, code));
  const wrappers = wrappersOf(config, target);
  // A mock that is left unfrozen, so that it can record calls, may record them in what it builds.
  const isUnfrozenMock = record.standIn && substitutes.mocks.get(record.moduleCode)?.freeze === false;
  const ours = isApplication && !isUnfrozenMock;
  return factoryNode(target, { factory, deps, lifecycle, ours, wrappers, edges: connect(deps, inDialect && dialect) });
}

/**
 * @param {Config} config
 * @param {Target} target One that a mock or a provider serves.
 * @param {Substitutes} substitutes
 * @param {Connect} connect
 * @returns {Node}
 */
export function describeSource(config, target, substitutes, connect) {
  const source = /** @type {Source} */ (substitutes.sourceOf(target.id, target.code));
  const { factory, fromScope, bind } = source;
  // What is given for a code with its wrappers is not wrapped again.
  const wrappers = substitutes.get(target.code) ? Object.freeze([]) : wrappersOf(config, target);
  if (bind) return createNode('bound', target, { bind, wrappers });
  if (fromScope) {
    return createNode('scopeValue', target, { lifetime: 'scoped', provided: format(target.id, []), wrappers });
  }
  if (!factory) return createNode('value', target, { value: substitutes.valueOf(source), wrappers });

  // The factory's statics count for whatever `provide` was not told.
  const holder = { moduleCode: target.code };
  const deps = source.deps ?? readStaticDeps(holder, factory) ?? {};
  const given = Object.entries(source).filter(([, value]) => value !== undefined);
  const lifecycle = { ...readStaticLink(holder, factory), ...Object.fromEntries(given) };
  return factoryNode(target, { factory, deps, lifecycle, ours: true, wrappers, edges: connect(deps) });
}
