// Cuts from `__deps__` and `__link__` what only running the module would tell, so that the linker can read the rest.
import {
  LINK_DESCRIPTORS,
  Unknown,
  doubts,
  hasMembers,
  literals,
  places,
  signatureOf,
  withFactsOf,
} from '../source/facts.mjs';

/** @import { Descriptor, Place } from './types.js' */

/**
 * How many entries at the start of an array have a known code and a known position.
 * @param {unknown[]} array
 */
function readableLength(array) {
  const [doubt, brackets] = [doubts.get(array), literals.get(array)];
  /** @type {(place: Place | undefined, start: number, end: number) => boolean} */
  const liesBetween = (place, start, end) =>
    Boolean(place && place.file === brackets?.file && place.start >= start && place.start < end);
  const spread = brackets && liesBetween(doubt, brackets.start, brackets.end) ? doubt : undefined;
  const first = array.findIndex(
    (entry, index) =>
      entry instanceof Unknown ||
      (brackets && spread && !liesBetween(places.get(array)?.get(`${index}`)?.value, brackets.start, spread.start)),
  );
  return first < 0 ? array.length : first;
}

/**
 * A value without the parts that cannot be read, whose places are added to `unread`.
 * @param {unknown} value
 * @param {Place[]} unread
 * @param {Place | undefined} at Where it is written, for an unknown value that has no place of its own.
 * @returns {unknown}
 */
function readablePart(value, unread, at) {
  const doubt = value instanceof Unknown ? (at ?? value.at) : doubts.get(Object(value));
  if (doubt) unread.push(doubt);
  if (value instanceof Unknown) return Object.create(null);
  if (!hasMembers(value)) return value;
  const written = places.get(value);
  const entries = Object.entries(value).flatMap(([key, inner]) => {
    const readable = readablePart(inner, unread, written?.get(key)?.value ?? at);
    return inner instanceof Unknown ? [] : [[key, readable]];
  });
  if (!Array.isArray(value)) return withFactsOf(Object.fromEntries(entries), value);
  // To leave out one entry would move the later ones to other parameters.
  const length = readableLength(value);
  const start = withFactsOf(
    entries.slice(0, length).map(([, entry]) => entry),
    value,
  );
  const cut = length < value.length && unread.at(-1);
  if (cut && !doubt) doubts.set(start, cut);
  return start;
}

/** @type {WeakMap<object, { value: unknown, unread: Place[] }>} */
const readings = new WeakMap();

/**
 * The readable part of a descriptor, and the places of the rest. One object always gives one copy, because the linker
 * asks whether a module's descriptor is also the static of its class.
 * @param {{ value?: unknown, at?: Place }} descriptor
 */
export function readDescriptor({ value, at }) {
  let reading = readings.get(Object(value));
  if (!reading) {
    /** @type {Place[]} */
    const unread = [];
    readings.set(Object(value), (reading = { value: readablePart(value, unread, at), unread }));
  }
  return reading;
}

/**
 * The static descriptors of a class or a function, the inherited ones included.
 * @param {unknown} stub
 * @returns {[Descriptor, { value?: unknown, at?: Place }][]}
 */
export function staticsOf(stub) {
  const statics = signatureOf(stub)?.statics;
  return LINK_DESCRIPTORS.flatMap((name) => (statics?.[name] ? [[name, statics[name]]] : []));
}
