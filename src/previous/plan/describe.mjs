import { LinkError } from '../../container/errors.mjs';
import { ownExport, readDeps, readLink } from '../load/descriptors.mjs';
import { suggest } from '../../container/suggestions.mjs';
import { isClass, isConstructible } from '../../modules/functions.mjs';
import { isFunction } from '../../modules/values.mjs';
import { SCOPED, SINGLETON, TRANSIENT, UNOWNED } from './node.mjs';

/** @import { Config, Lifecycle, ModuleRecord } from '../internal.js' */
/** @import { Node } from './node.mjs' */

/**
 * @param {Node} node
 * @param {Function} factory
 * @param {Lifecycle} lifecycle
 * @param {boolean} ours Whether the application wrote it, so that its result may be frozen.
 */
export function describeFactory(node, factory, lifecycle, ours) {
  const { life, composition } = node.id;
  node.factory = factory;
  node.constructible = isConstructible(factory);
  node.lifecycle = lifecycle;
  node.lifetime =
    life === 'S' || composition === 'A' ? (lifecycle.scoped ? SCOPED : SINGLETON) : life ? TRANSIENT : UNOWNED;
  node.freezes = ours && lifecycle.freeze !== false;
  node.postprocessed = true;
}

/**
 * @param {ModuleRecord} record
 * @param {string} name
 */
function exportOf({ namespace, standIn, moduleCode, url }, name) {
  if (name in namespace || (standIn && namespace[name] !== undefined)) return namespace[name];
  // Like a CommonJS module, a mock of a module is its own default export.
  if (standIn && name === 'default') return namespace;
  throw new LinkError('E_NO_EXPORT', `Export '${name}' is not found in '${moduleCode}'`, {
    url,
    hint: suggest(name, Object.keys(namespace)),
  });
}

/**
 * Reads from a loaded module what the node gives.
 * @param {Node} node
 * @param {ModuleRecord} record
 * @returns {{ deps: Record<string, string>, dialect?: Config['parser'] }}
 */
export function describeExport(node, record) {
  const { platform, exportName, composition } = node.id;
  const name = exportName || 'default';
  const exported = exportName || composition === 'F' ? exportOf(record, name) : record.namespace;
  const ours = platform === 'teq';
  if (composition !== 'F' || (!ours && !exportName && !ownExport(record, '__deps__') && !isClass(exported))) {
    node.supplies(SINGLETON, () => exported).postprocessed = !record.standIn;
    return { deps: {} };
  }
  const dialect = record.root?.dialect;
  const foreign = dialect?.describe(exported, record.namespace);
  const factory = foreign?.factory ?? exported;
  if (!isFunction(factory)) {
    throw new LinkError('E_BUILD', `Cannot build '${node.code}': export '${name}' is no class or function`, {
      url: record.url,
      hint: `Use '${record.moduleCode}__${name}' to get it as it is`,
    });
  }
  describeFactory(node, factory, readLink(record, name), ours);
  return foreign ? { deps: foreign.deps, dialect } : { deps: readDeps(record, name, factory) };
}

/**
 * @param {Node} node
 * @param {Config['wrappers']} registered
 */
export function findWrappers(node, registered) {
  const { record } = node;
  node.wrappers = node.id.wrappers.map((name) => {
    const wrapper = (record && ownExport(record, name)) ?? registered.get(name);
    if (isFunction(wrapper)) return /** @type {Node['wrappers'][0]} */ ([name, wrapper]);
    throw new LinkError('E_WRAPPER', `Wrapper '${name}' of '${node.code}' is no exported or registered function`, {
      url: record?.url,
      hint: suggest(
        name,
        [...Object.keys(record?.namespace ?? {}), ...registered.keys()].filter((other) => other !== name),
      ),
    });
  });
}
