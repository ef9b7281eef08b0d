// Reads files from the disk. This is the one place that turns their bytes into text.
import { readFileSync, statSync } from 'node:fs';

/** @param {string} path Nothing where there is no such file or folder, or it cannot be reached. */
export function statOf(path) {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** @param {string} path */
export const isFile = (path) => Boolean(statOf(path)?.isFile());

/** @param {Buffer} bytes With a byte-order mark, as Windows PowerShell writes a file. */
function decodeUtf16(bytes) {
  const mark = bytes.toString('hex', 0, 2);
  const whole = bytes.subarray(2, bytes.length - (bytes.length % 2));
  if (mark === 'fffe') return whole.toString('utf16le');
  return mark === 'feff' ? whole.swap16().toString('utf16le') : undefined;
}

/** Node reads these as UTF-8, whatever they hold. */
const READ_BY_NODE = /(?:\.[cm]?[jt]sx?|(?<![jt]sconfig[\w.-]*)\.json|[\\/][^.\\/]+)$/;

/**
 * A file's text as its reader sees it, without a byte-order mark. What Node reads is always taken for UTF-8, so that
 * the analysis fails where Node would. Any other file, such as tsconfig.json, may also be UTF-16.
 * @param {string} path
 * @param {boolean} [isForCompiler] Whether only TypeScript reads it, whatever its name.
 */
export function readText(path, isForCompiler = false) {
  const text = readFileSync(path, 'utf8');
  const mayBeUtf16 = text.startsWith('\uFFFD') && (isForCompiler || !READ_BY_NODE.test(path));
  return (mayBeUtf16 ? decodeUtf16(readFileSync(path)) : undefined) ?? text.replace(/^\uFEFF/, '');
}

/**
 * Why Node cannot read a text, if its encoding is the cause. No source holds a NUL among its first characters, and
 * UTF-16 puts one beside each ASCII letter.
 * @param {string} text From `readText`.
 */
export const encodingFault = (text) =>
  text.slice(0, 8).includes('\0')
    ? { message: 'The file is not UTF-8', hint: 'It looks like UTF-16; save it as UTF-8' }
    : undefined;
