import { statSync } from 'node:fs';

export const MISSING = 'missing';

/**
 * A text that changes whenever a file is written, replaced, created or deleted. It starts with the size.
 * @param {string} path
 */
export function stampOf(path) {
  try {
    const { size, mtimeNs, ino, mode } = statSync(path, { bigint: true });
    return `${size} ${mtimeNs} ${ino} ${mode}`;
  } catch {
    return MISSING;
  }
}

/**
 * Whether a save may be half done: editors empty a file before they write it, or move it away.
 * @param {string} stamp
 */
export const looksUnfinished = (stamp) => stamp === MISSING || stamp.startsWith('0 ');
