/** @import { ErrorCode, LinkErrorDetails } from '../../types.js' */
/** @import { Edge, Trail } from '../previous/internal.js' */

export class LinkError extends Error {
  #summary;

  /**
   * @param {ErrorCode} code
   * @param {string} summary
   * @param {LinkErrorDetails} [details]
   */
  constructor(code, summary, details = {}) {
    const { chain = [], via, url, hint, cause } = details;
    const caused = cause !== undefined;
    const path = chain
      .map((link, index) => (via && index === chain.length - 2 ? `${link} (${via})` : link))
      .join(' → ');
    const headline = caused ? `${summary}: ${messageOf(cause)}` : summary;
    super([headline, path, hint].filter(Boolean).join('\n  '), caused ? { cause } : {});
    this.name = 'LinkError';
    this.code = code;
    /** @type {readonly string[]} */
    this.chain = chain;
    this.url = url;
    this.hint = hint;
    this.#summary = summary;
  }

  /**
   * A fault belongs to a module or a node, and each request reaches it along a chain of its own.
   * @param {Trail} trail
   */
  reachedBy(trail) {
    const { url, hint, cause } = this;
    const chain = edgesOf(trail).map((edge) => edge.code);
    return new LinkError(this.code, this.#summary, { chain, via: trail.edge.name, url, hint, cause });
  }
}

/**
 * The edges of a trail, root first.
 * @param {Trail | undefined} trail
 */
export function edgesOf(trail) {
  /** @type {Edge[]} */
  const edges = [];
  for (; trail; trail = trail.parent) edges.push(trail.edge);
  return edges.reverse();
}

/**
 * Anything can be thrown, even what cannot be turned into text.
 * @param {any} thrown
 */
export function messageOf(thrown) {
  try {
    return String(thrown?.message ?? thrown);
  } catch {
    return typeof thrown;
  }
}

/**
 * @param {unknown} condition
 * @param {string} message
 * @returns {asserts condition}
 */
export function demand(condition, message) {
  if (!condition) throw new LinkError('E_CONFIG', message);
}

/**
 * @param {number} limit
 * @param {string} what
 */
export const overLimit = (limit, what) => new LinkError('E_LIMIT', `Over the limit of ${limit} ${what}`);
