// Finds the name that was probably meant, for the hint of an error.
/**
 * The number of single-letter edits between two words, letter case aside.
 * @param {string} from
 * @param {string} to
 */
function distance(from, to) {
  const letters = [...to.toLowerCase()];
  let row = [0, ...letters.map((_, index) => index + 1)];
  for (const letter of from.toLowerCase()) {
    const next = [row[0] + 1];
    letters.forEach((other, index) => {
      next.push(Math.min(row[index] + Number(letter !== other), row[index + 1] + 1, next[index] + 1));
    });
    row = next;
  }
  return row[letters.length];
}

/**
 * The candidate that `word` is most likely a misspelling of.
 * @param {string} word
 * @param {Iterable<string>} candidates
 */
export function nearest(word, candidates) {
  let closest;
  // A word may be one edit away, and one more for every four of its letters.
  let bound = 1.5 + word.length / 4;
  for (const candidate of candidates) {
    const edits = distance(word, candidate);
    if (edits < bound) [closest, bound] = [candidate, edits];
  }
  return closest;
}

/** @param {string | undefined} name */
export const didYouMean = (name) => name && `Did you mean '${name}'?`;

/**
 * A hint that names the closest candidate, or else lists them.
 * @param {string} word
 * @param {string[]} candidates
 */
export const suggest = (word, candidates) =>
  didYouMean(nearest(word, candidates)) ?? `Known: ${candidates.slice(0, 20).join(', ') || 'none'}`;
