// Finds what looks like a path in any text, without knowing its language.
import { escaped } from './draft.mjs';

/** @import { Span } from '../analysis/mentions/types.js' */
/** @import { SourceText } from '../analysis/project/types.js' */
/** @typedef {Span & { written: string }} WrittenPath `written` has forward slashes, whatever the text has. */

/** One character of a path, the choices of a glob, or a variable. */
const PART = String.raw`(?:[\p{L}\p{N}_@~#%.*-]|\$\{[\w.]+\}|\$|\{[\w.-]*,[\w.,-]*\})`;
const RUN = new RegExp(String.raw`(?:${PART}|/|\\)+`, 'gu');

/** The stars of a comment or a product. Only `**` may stand in the first segment of a glob. */
const NO_GLOB = /\*{3}|^(?!\*\*\/)\/?[^/]*\*/;

const OWN_FOLDER = String.raw`(?:__dirname|import\.meta\.dirname)`;
const QUOTED = String.raw`['"\x60][^'"\x60\n]*['"\x60]`;
/** `join(folder, 'Jobs', 'Mail.mjs')`, whose first argument may be anything. */
const JOINED = new RegExp(
  String.raw`\b(?:join|resolve)\(\s*(?:([\w.$]+(?:\(\))?),\s*)?(${QUOTED}(?:,\s*${QUOTED})*)(?=\s*[,)])`,
  'g',
);
/** Not where a path follows in quotes, which is judged by itself, nor where only `require` is made of it. */
const OWN_PLACE = new RegExp(
  String.raw`\b(?:${OWN_FOLDER}(?!,\s*${QUOTED})|__filename|import\.meta\.filename|(?<!createRequire\(|URL\(\s*${QUOTED},\s*)import\.meta\.url)\b`,
  'g',
);

/** @type {WeakMap<SourceText, WrittenPath[]>} */
const known = new WeakMap();

/** @type {(match: RegExpExecArray, written: string) => WrittenPath} */
const at = ({ 0: all, index }, written) => ({ start: index, end: index + all.length, written });

/** @type {(text: string) => WrittenPath[]} */
function findPaths(text) {
  const joined = [...text.matchAll(JOINED)].flatMap((match) => {
    const segments = match[2].slice(1, -1).split(/['"`],\s*['"`]/);
    if (new RegExp(`^${OWN_FOLDER}$`).test(match[1]))
      return at(match, ['.', ...segments].join('/').replace(/^\.\/(?=\.\.?(?:\/|$))/, ''));
    return segments.length > 1 ? at(match, segments.join('/')) : [];
  });
  const runs = /[\\/]/.test(text) ? [...text.matchAll(RUN)] : [];
  const spelt = runs.flatMap((match) => {
    // A sentence may end after a path, and Markdown may stress it.
    const path = /[\\/]/.test(match[0]) && match[0].replace(/^\*\*(?=\w)|(?<=\w)(?:\*\*)?\.*$/g, '');
    return path && /[\p{L}\d]|^\.\.?\/\*/u.test(path) && !NO_GLOB.test(path)
      ? at(match, path.replace(/\\+/g, '/'))
      : [];
  });
  return [...joined, ...spelt.filter(({ start }) => !joined.some((call) => call.start < start && start < call.end))];
}

/**
 * @param {SourceText} file
 * @param {string[]} names Those of some files, which count as paths even without a folder.
 * @returns {WrittenPath[]}
 */
export function pathsIn(file, names) {
  const paths = known.get(file) ?? findPaths(file.text);
  known.set(file, paths);
  const present = names.filter((name) => file.text.includes(name));
  if (!present.length) return paths;
  const alone = new RegExp(`(?<![\\w./\\\\-])(?:${present.map(escaped).join('|')})(?![\\w/-]|\\.\\w)`, 'g');
  return [...paths, ...[...file.text.matchAll(alone)].map((match) => at(match, match[0]))];
}

/** @type {(file: SourceText) => Span[]} Where a module asks for its own path or folder, for a use that is not seen. */
export const ownPlaceReadIn = ({ text }) => [...text.matchAll(OWN_PLACE)].map((match) => at(match, match[0]));
