// Reads the files of `--env-file`. No message shows a value, since it may be a secret.
import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { relative, sep } from 'node:path';
import { messageOf } from '../../core/seam/shared.mjs';
import { UsageError } from '../analysis/base/failure.mjs';
import { isPipe, readPipe } from './pipes.mjs';

/** @typedef {[name: string, value: string][]} Variables */

// This is Node's syntax. Node's own `parseEnv` would silently skip a line that it cannot read, and often the next too.
const BLANK_OR_COMMENT = /[^\S\n]*(?:#[^\n]*)?(?:\n|$)/y;
const NAME = /[^\S\n]*(?:export[^\S\n]+)?([\p{L}\p{M}\p{N}_][\p{L}\p{M}\p{N}_.:/@()-]*)[^\S\n]*=[^\S\n]*/uy;
const QUOTED = /"([^"]*)"|'([^']*)'|`([^`]*)`/y;
const UNQUOTED = /(?!["'`])[^#\n]*/y;

/**
 * The variables of env files, of which a later one wins.
 * @param {string[]} files
 * @returns {Map<string, string>}
 */
export function readEnvFiles(files) {
  return new Map(
    files.flatMap((file) => {
      const shown = file.startsWith(process.cwd() + sep) ? relative('.', file) : file;
      try {
        const warn = (/** @type {string} */ text) => process.stderr.write(`warning In '${shown}', ${text}\n`);
        return parse(decode(isPipe(file) ? readPipe(file) : readFileSync(file)), warn);
      } catch (error) {
        throw new UsageError(`Cannot read the env file '${shown}': ${messageOf(error)}`);
      }
    }),
  );
}

/**
 * Adds variables to the environment. One that is already there wins.
 * @param {Variables} variables
 */
export function setVariables(variables) {
  for (const [name, value] of variables) process.env[name] ??= value;
}

/** @param {Buffer} bytes */
function decode(bytes) {
  const encoding = encodingOf(bytes);
  const text = new TextDecoder(encoding).decode(bytes).replace(/\r\n?/g, '\n');
  if (text.includes('\0'))
    throw new Error(`it is UTF-32, or mixes encodings (line ${lineAt(text, text.indexOf('\0'))}); save it as UTF-8`);
  if (text.includes('\uFFFD') && !isUtf8(bytes))
    throw new Error(`it is not UTF-8 (line ${lineAt(text, text.indexOf('\uFFFD'))}); save it as that`);
  // DOS tools end a file with Ctrl-Z.
  return text.endsWith('\x1A') ? text.slice(0, -1) : text;
}

/**
 * UTF-16 shows in its byte-order mark, or in the zero half of a first character that is ASCII.
 * @param {Buffer} bytes
 */
function encodingOf([first, second]) {
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || first === 0) return 'utf-16be';
  return 'utf-8';
}

/**
 * @param {string} text
 * @param {number} offset
 */
const lineAt = (text, offset) => text.slice(0, offset).split('\n').length;

/**
 * @param {string} text
 * @param {(text: string) => void} warn
 */
function parse(text, warn) {
  /** @type {Variables} */
  const variables = [];
  let offset = 0;
  /** @param {RegExp} pattern */
  const take = (pattern) => {
    pattern.lastIndex = offset;
    const match = pattern.exec(text);
    if (match) offset = pattern.lastIndex;
    return match;
  };

  while (offset < text.length) {
    if (take(BLANK_OR_COMMENT)) continue;
    const start = offset;
    const line = () => `line ${lineAt(text, start)}`;
    const name = take(NAME)?.[1];
    if (!name) throw new Error(`${line()} is neither NAME=value nor a # comment`);

    const value = take(QUOTED) ?? take(UNQUOTED);
    if (!value) throw new Error(`${line()} opens a quote for ${name} that is never closed`);
    const [written, double, single, backticked] = value;
    const quoted = double?.replaceAll('\\n', '\n') ?? single ?? backticked;
    // A shell and Docker would keep it in the value.
    if (quoted === undefined && /^\S#/.test(text.slice(offset - 1, offset + 1)))
      warn(`${line()}: the value of ${name} ends at '#'. Quote it, or put a space before the comment`);
    if (!take(BLANK_OR_COMMENT))
      throw new Error(
        `${line()} has text after the closing quote of ${name}; put the value in a kind of quote that it does not hold`,
      );
    variables.push([name, quoted ?? written.trim()]);
  }
  return variables;
}
