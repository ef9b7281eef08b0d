// Parses any file that can hold codes: JavaScript, TypeScript, JSX, and the scripts in markup.
import { createRequire } from 'node:module';
import { Parser } from 'acorn';

/** @import { Program } from '../source/nodes.js' */

const SCRIPT = /(<script\b(?:[^>"']|"[^"]*"|'[^']*')*>)([^]*?)<\/script\s*>/gi;
const NO_CODE = /\btype\s*=\s*["']?(?!module|(?:text|application)\/(?:java|type)script)\w/i;

/** @type {Map<string, typeof Parser>} */
const parsers = new Map();

/** @param {{ jsx?: boolean, dts?: boolean }} options */
function typedParser(options) {
  const key = JSON.stringify(options);
  const parser =
    parsers.get(key) ?? Parser.extend(createRequire(import.meta.url)('@sveltejs/acorn-typescript').tsPlugin(options));
  parsers.set(key, parser);
  return parser;
}

/** @param {string} path Whether its scripts stand in markup. */
export const isMarkup = (path) => /\.(?:vue|svelte|html)$/.test(path);

/** @param {string} text Gives the scripts at their own offsets, with blanks for all else. */
function scriptsIn(text) {
  let scripts = '';
  for (const { 1: tag, 2: body, index } of text.matchAll(SCRIPT)) {
    if (!NO_CODE.test(tag)) scripts = `${scripts.padEnd(index + tag.length - 2)}\n;${body}`;
  }
  return scripts;
}

/**
 * Parses any kind of source, more leniently than Node would: what matters here is only where its strings stand.
 * @param {{ path: string, text: string }} file
 * @returns {Program}
 */
export function parseSource({ path, text }) {
  const source = isMarkup(path) ? scriptsIn(text) : text;
  /** @type {(parser: typeof Parser, sourceType?: 'module' | 'script') => Program} */
  const parseWith = (parser, sourceType = 'module') =>
    /** @type {Program} */ (
      /** @type {unknown} */ (
        parser.parse(source, {
          ecmaVersion: 'latest',
          sourceType,
          allowReturnOutsideFunction: true,
          locations: parser !== Parser,
        })
      )
    );
  if (/\.[cm]?ts$/.test(path)) return parseWith(typedParser({ dts: /\.d\.[cm]?ts$/.test(path) }));
  if (/\.[jt]sx$/.test(path)) return parseWith(typedParser({ jsx: true }));
  try {
    return parseWith(Parser);
  } catch (error) {
    for (const retry of [() => parseWith(Parser, 'script'), () => parseWith(typedParser({ jsx: true }))]) {
      try {
        return retry();
      } catch {
        // The first error is the one to tell.
      }
    }
    throw error;
  }
}
