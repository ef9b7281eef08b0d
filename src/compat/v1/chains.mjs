// The parser, preprocessor and postprocessor of 1.x, each of which is a list of chunks. Their methods need no `this`,
// because applications pass them around.
import { demand, isFunction } from '../../core/seam/shared.mjs';
import { parseLegacy } from './grammar.mjs';

/** @import * as V1 from '../../../types/v1.js' */

/**
 * Gives `part` back, or throws if it lacks one of the methods.
 * @template Part
 * @param {string} taker The method that was given the part.
 * @param {Part} part
 * @param {(keyof Part & string)[]} methods
 */
export function withMethods(taker, part, ...methods) {
  demand(
    methods.every((name) => isFunction(part?.[name])),
    `${taker}() takes {${methods.join(', ')}}`,
  );
  return part;
}

/** @returns {V1.Parser} */
export function createParser() {
  /** @type {V1.ParserChunk[]} */
  const chunks = [];
  /** @type {Pick<V1.ParserChunk, 'parse'>} */
  let fallback = { parse: parseLegacy };
  return {
    addChunk: (chunk) => void chunks.push(withMethods('addChunk', chunk, 'canParse', 'parse')),
    setDefaultChunk: (chunk) => void (fallback = withMethods('setDefaultChunk', chunk, 'parse')),
    parse: (code) => chunks.find((chunk) => chunk.canParse(code))?.parse(code) || fallback.parse(code),
  };
}

/** @returns {V1.PreProcessor} */
export function createPreProcessor() {
  /** @type {V1.PreProcessorChunk[]} */
  const chunks = [];
  return {
    addChunk: (chunk) => void chunks.push(withMethods('addChunk', chunk, 'modify')),
    modify: (original, stack) => chunks.reduce((id, chunk) => chunk.modify(id, original, stack), original),
  };
}

/** @returns {V1.PostProcessor} */
export function createPostProcessor() {
  /** @type {V1.PostProcessorChunk[]} */
  const chunks = [];
  return {
    addChunk: (chunk) => void chunks.push(withMethods('addChunk', chunk, 'modify')),
    async modify(value, id, stack) {
      for (const chunk of chunks) value = await chunk.modify(value, id, stack);
      return value;
    },
  };
}
