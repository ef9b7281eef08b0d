// Explains the TypeError of a write to a frozen object. No engine says which object that was, so the suspects are the
// objects that the failing code can reach, less those that the error's message rules out.
import { messageOf } from '../base/errors.mjs';
import { format } from '../codes/format.mjs';
import { sourceOf } from '../modules/functions.mjs';

/** @import { Instance } from './instance.mjs' */
/** @import { Link } from './recipe.mjs' */

/** @typedef {{ type?: string, keys: string[], prototype: object | null }} Shape Its class's name, and its own keys. */

// The wordings of V8, SpiderMonkey and JavaScriptCore.
const REFUSED =
  /read.?only|not extensible|(?:cannot|can't|unable to) (?:be )?(?:delete|redefine)|trap returned falsish/i;
const PROPERTY = /property '([^']*)'|(?:add|define) property:? ([^,\s"]+)|"([^"]*)"/;
const MAX_SUSPECTS = 3;

/**
 * @param {any} object
 * @returns {Shape | undefined} Nothing, unless it is frozen.
 */
export function frozenShapeOf(object) {
  try {
    if (Object(object) !== object || Object.isExtensible(object)) return undefined;
    const keys = Array.isArray(object) ? [] : Object.getOwnPropertyNames(object);
    return { type: object.constructor?.name, keys, prototype: Object.getPrototypeOf(object) };
  } catch {
    return undefined;
  }
}

/**
 * The frozen objects that an instance's code can reach through its links, nearest first.
 * @param {Instance} instance
 */
function frozenAround({ link: first, raw, scope }) {
  const links = new Map([[first.recipe, first]]);
  const found = [];
  for (const [recipe, link] of links) {
    const shape = link === first ? frozenShapeOf(raw) : (recipe.shape ?? frozenShapeOf(recipe.singleton?.raw));
    if (shape && recipe.freezes) found.push({ link, ...shape });
    for (const next of recipe.links) {
      const target = next.edge.kind === 'eager' ? next : scope.runtime.plannedLinkTo(next.edge);
      if (target && !links.has(target.recipe)) links.set(target.recipe, target);
    }
  }
  return found;
}

/**
 * The hint for what an instance's own code has thrown, if that was a write to an object that the container froze.
 * @param {Instance} instance
 * @param {any} thrown
 */
export function frozenWriteHint(instance, thrown) {
  const message = messageOf(thrown);
  if (!REFUSED.test(message) || thrown.name !== 'TypeError') return undefined;
  const key = PROPERTY.exec(message)?.slice(1).find(Boolean);
  const written = /#<(.+)>|\[object (Array)\]/.exec(message)?.slice(1).find(Boolean);
  const adds = /not extensible/.test(message);

  let suspects = frozenAround(instance).filter(({ type, keys }) => {
    if (written && written !== type) return false;
    return !key || type === 'Array' || keys.includes(key) !== adds || /trap/.test(message);
  });
  /** @param {(suspect: (typeof suspects)[0]) => unknown} isLikely */
  const prefer = (isLikely) => suspects.some(isLikely) && (suspects = suspects.filter(isLikely));
  const [, receiver, method] = /^\s+at (?:async )?([\w$]+)\.([\w$]+)/.exec(`${thrown.stack}`.split('\n')[1]) ?? [];
  const { factory } = instance.link.recipe;
  prefer(({ type }) => type === receiver);
  for (const name of [method, key])
    prefer(({ keys, prototype }) => name && (keys.includes(name) || name in Object(prototype)));
  prefer(({ link }) => factory && sourceOf(factory).includes(`${link.name}.${key}`));
  if (!suspects.length) return undefined;

  const named = suspects.slice(0, MAX_SUSPECTS).map(({ link }) => link);
  const which = named.map(({ node }) => `'${node.code}'`).join(' or ');
  return `${which} is frozen. Keep its state in #private fields, or ${named.map(remedyFor).join(', or ')}`;
}

/** @param {Link} link */
function remedyFor({ node: { id, record }, recipe: { lifecycle, factory } }) {
  if (!record) return `add freeze: false to provide('${format(id, [])}', …)`;
  // An exported `__link__` would replace the options that the class has or inherits.
  if (lifecycle === factory.__link__)
    return `write in the class of '${record.moduleCode}': static __link__ = ${JSON.stringify({ ...lifecycle, freeze: false })};`;
  if (Object.keys(lifecycle).length) return `set freeze: false in the __link__ of '${record.moduleCode}'`;
  const line = `export const __link__ = { ${id.exportName ?? 'default'}: { freeze: false } };`;
  return `add to '${record.moduleCode}': ${line}`;
}
