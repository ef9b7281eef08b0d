// `LinkError`, the one kind of error that latelink throws, and the helpers that word its message.
/** @import { ErrorCode, LinkErrorDetails } from '../../../types.js' */
/** @import { Facts } from './facts.js' */

const BRAND = Symbol.for('latelink.LinkError');

const MAX_QUOTED_LENGTH = 200;
const MAX_QUOTED_LINKS = 20;

/**
 * The start of a text that is too long to quote whole.
 * @param {string} text
 */
export const clip = (text) => (text.length > MAX_QUOTED_LENGTH ? `${text.slice(0, MAX_QUOTED_LENGTH / 2)}…` : text);

/**
 * A chain as a message quotes it. Of a long one that is the start, and the last links, where the fault is.
 * @param {readonly string[]} links
 */
export const abridge = (links) =>
  links.length > MAX_QUOTED_LINKS ? [...links.slice(0, 8), `… ${links.length - 11} more …`, ...links.slice(-3)] : links;

export class LinkError extends Error {
  #summary;
  #facts;

  /**
   * @param {ErrorCode} code
   * @param {string} summary
   * @param {LinkErrorDetails & { facts?: Facts }} [details]
   */
  constructor(code, summary, details = {}) {
    const { via, url, hint, cause, facts = {} } = details;
    // A logged error shows its chain too, so a code that is over the limit is cut short there as well.
    const chain = (details.chain ?? []).map((link) => (code === 'E_LIMIT' ? clip(link) : link));
    const caused = cause !== undefined;
    // The last holder is followed by the name under which it declared the code at fault.
    const path = chain.map((link, index) => (via && index === chain.length - 2 ? `${link} (${clip(via)})` : link));
    const headline = caused ? `${summary}: ${messageOf(cause)}` : summary;
    super([headline, abridge(path).join(' → '), hint].filter(Boolean).join('\n  '), caused ? { cause } : {});
    this.name = 'LinkError';
    this.code = code;
    /** @type {readonly string[]} */
    this.chain = chain;
    this.url = url;
    this.hint = hint;
    this.#summary = summary;
    this.#facts = facts;
  }

  /** The message without its cause, chain and hint. */
  get summary() {
    return this.#summary;
  }

  /** What the message says, as data for the tools. */
  get facts() {
    return this.#facts;
  }

  get [BRAND]() {
    return true;
  }

  /**
   * `instanceof` looks for the brand, so that two copies of latelink in one process know each other's errors.
   * @param {any} value
   * @returns {value is LinkError}
   */
  static [Symbol.hasInstance](value) {
    try {
      return this === LinkError ? value[BRAND] === true : super[Symbol.hasInstance](value);
    } catch {
      return false;
    }
  }
}

/**
 * A copy of a fault, with the chain along which one request reached it. The fault itself belongs to a module or a node,
 * which many requests may reach.
 * @param {LinkError} fault
 * @param {readonly { code: string, name: string }[]} path
 */
export function reachedBy({ code, summary, url, hint, cause, facts }, path) {
  const chain = path.map((edge) => edge.code);
  return new LinkError(code, summary, { chain, via: path.at(-1)?.name, url, hint, cause, facts });
}

/**
 * A text, never empty, for whatever was thrown, even for a value that refuses to be turned into text.
 * @param {any} thrown
 * @returns {string}
 */
export function messageOf(thrown) {
  try {
    const own = String(thrown?.message ?? thrown);
    /** @type {string[]} */
    const members = thrown?.name === 'AggregateError' ? thrown.errors.map(messageOf) : [];
    const parts = [own, ...members.filter((member) => !own.includes(member))];
    return parts.filter(Boolean).join('; ') || String(thrown.code ?? thrown.name ?? "''");
  } catch {
    return typeof thrown;
  }
}

/**
 * Throws `E_CONFIG` unless the condition holds.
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
