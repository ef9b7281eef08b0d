// Colours and makes safe the text that the commands print.

const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, blue: 34, magenta: 35, cyan: 36 };

/** @typedef {Record<keyof typeof STYLES, (text: string) => string>} Paint */

/**
 * Functions that colour text, or leave it as it is where the stream would show the codes.
 * @param {{ isTTY?: boolean }} [stream] Without one, the text goes to a file.
 */
export function paintFor(stream) {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const coloured =
    stream && !NO_COLOR && (FORCE_COLOR ? !['0', 'false'].includes(FORCE_COLOR) : stream.isTTY && TERM !== 'dumb');
  return /** @type {Paint} */ (
    Object.fromEntries(
      Object.entries(STYLES).map(([name, code]) => [
        name,
        (/** @type {string} */ text) => (coloured && text ? `\x1b[${code}m${text}\x1b[0m` : text),
      ]),
    )
  );
}

/**
 * Users' text with no character left that would steer a terminal or start a line. Its length stays the same.
 * @param {string} text
 */
export const printable = (text) =>
  text.replace(/[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu, (character) => (character === '\t' ? ' ' : '\uFFFD'));

/**
 * @param {number} count
 * @param {string} noun
 */
export const counted = (count, noun) => `${count} ${noun}${count === 1 ? '' : 's'}`;
