// Edits that mend a problem. Each gives nothing where the text is not as it expects.
import { isKnownObject, literals, places, signatureOf } from '../source/facts.mjs';

/** @import { FactoryNode } from '../../../core/seam/types.js' */
/** @import { Fix, Place, SourceModule, Stub } from '../project/types.js' */

/**
 * Replaces a word that stands once in a place.
 * @param {Place | undefined} at
 * @param {string} word
 * @param {string} text
 * @returns {Fix | undefined}
 */
export function replacement(at, word, text) {
  const written = at?.file.text.slice(at.start, at.end) ?? '';
  const offset = written.indexOf(word);
  if (!at || offset < 0 || offset !== written.lastIndexOf(word)) return undefined;
  const start = at.start + offset;
  return rewritten({ file: at.file, start, end: start + word.length }, text);
}

/** @type {(at: Place | undefined, text: string) => Fix | undefined} Replaces all of a place. */
export const rewritten = (at, text) => at && { title: `Change to '${text}'`, edits: [{ at, text }] };

/**
 * @param {Place} at Anywhere in the file.
 * @param {number} offset
 * @param {string} text
 * @returns {Fix}
 */
export const insertion = ({ file }, offset, text) => ({
  title: `Add ${text.trim().replace(/[,;]$/, '')}`,
  edits: [{ at: { file, start: offset, end: offset }, text }],
});

/**
 * Adds a first entry to an object literal, laid out as the one that is first now.
 * @param {unknown} object
 * @param {string} entry
 */
export function addedEntry(object, entry) {
  const at = literals.get(Object(object));
  if (!at || Array.isArray(object)) return undefined;
  const inside = at.file.text.slice(at.start + 1, at.end - 1);
  const [space] = /** @type {RegExpExecArray} */ (/^\s*/.exec(inside));
  return insertion(at, at.start + 1, inside.trim() ? `${space}${entry},${space ? '' : ' '}` : ` ${entry} `);
}

/**
 * Removes an entry from the object literal in which it is written, with its comma and the space before it.
 * @param {unknown} object
 * @param {string} name
 * @returns {Fix | undefined}
 */
export function removedEntry(object, name) {
  const [literal, written] = [literals.get(Object(object)), places.get(Object(object))?.get(name)];
  // One that is spread in may serve others too.
  if (
    !literal ||
    written?.key.file !== literal.file ||
    written.key.start < literal.start ||
    written.key.end > literal.end
  )
    return undefined;
  const { file } = literal;
  const before = /[{,](\s*)$|\n([ \t]*)$/.exec(file.text.slice(literal.start, written.key.start));
  const after = /^\s*,|^(?=\s*\})/.exec(file.text.slice(written.value.end, literal.end));
  if (!before || !after) return undefined;
  const at = {
    file,
    start: written.key.start - (before[1] ?? before[2]).length,
    end: written.value.end + after[0].length,
  };
  return { title: `Remove '${name}'`, edits: [{ at, text: '' }] };
}

/**
 * A name as the key of an object literal.
 * @param {string} name
 */
export const asKey = (name) => (/^[a-z_$][\w$]*$/i.test(name) ? name : JSON.stringify(name));

/** @param {string} code */
export const asString = (code) => `'${code.replace(/['\\]/g, '\\$&')}'`;

/**
 * @param {unknown} object
 * @param {string} key
 * @param {string} name
 */
export function renamedKey(object, key, name) {
  const written = places.get(Object(object))?.get(key);
  if (!written) return undefined;
  const text = written.key.file.text.slice(written.key.start, written.key.end);
  const shorthand = written.key.start === written.value.start;
  const spelt = text === key || text.slice(1, -1) === key;
  return spelt ? replacement(written.key, text, shorthand ? `${asKey(name)}: ${key}` : asKey(name)) : undefined;
}

/**
 * Adds an export at the end of a module.
 * @param {SourceModule | undefined} file
 * @param {string} name
 * @param {string} value
 */
export function addedExport(file, name, value) {
  // Where `module.exports` may be another module's object, a new member would land there.
  if (!file || file.commonJs?.relays?.length) return undefined;
  const { length } = file.text;
  const newline = file.text.includes('\r\n') ? '\r\n' : '\n';
  const statement = `${file.commonJs ? 'module.exports.' : 'export const '}${name} = ${value};`;
  return insertion({ file, start: length, end: length }, length, newline + statement + newline);
}

/**
 * Sets one option of `__link__` for a node's export: among its options if it has some, and else in a new entry.
 * @param {Stub} stub
 * @param {FactoryNode} node
 * @param {string} option
 * @param {string} value
 */
export function linkOption({ source, namespace, exports }, { id, lifecycle }, option, value) {
  const name = id.exportName ?? 'default';
  const statics = signatureOf(namespace[name])?.statics ?? {};
  if (literals.has(lifecycle)) {
    // The options of a base class, or imported ones, serve others too.
    const isInherited = statics.__link__ && !Object.hasOwn(statics, '__link__') && !exports.has('__link__');
    if (isInherited || literals.get(lifecycle)?.file !== source) return undefined;
    const written = places.get(lifecycle)?.get(option);
    return written ? rewritten(written.value, value) : addedEntry(lifecycle, `${option}: ${value}`);
  }
  const entry = `${asKey(name)}: { ${option}: ${value} }`;
  if (!exports.has('__link__')) return addedExport(source, '__link__', `{ ${entry} }`);
  const declared = namespace.__link__;
  const isKeyed = isKnownObject(declared) && Object.values(declared).every(isKnownObject);
  return isKeyed && !(name in declared) ? addedEntry(declared, entry) : undefined;
}

/**
 * @param {Place | undefined} at
 * @param {import('../../../core/seam/types.js').Edge} edge
 * @param {import('../project/types.js').Correction | undefined} correction
 */
export const correcting = (at, { code }, correction) => correction && replacement(at, code, correction.code);
