// 1.x applications link the library's own modules through a root that points into its package, under a prefix of their
// choice. This package has no such files, so the modules are served from here.
import { createParser, createPostProcessor, createPreProcessor } from './chains.mjs';
import { parseLegacy } from './grammar.mjs';
import Replace from './replace.mjs';

const Defs = {
  CA: 'A',
  CF: 'F',
  LI: 'I',
  LS: 'S',
  /** @param {Function} fn */
  isClass: (fn) => Object.getOwnPropertyDescriptor(fn, 'prototype')?.writable === false,
};

class DepId {
  /** @type {string | undefined} */ exportName;
  /** @type {string | undefined} */ composition;
  /** @type {boolean | undefined} */ isNodeModule;
  /** @type {string | undefined} */ life;
  /** @type {string | undefined} */ moduleName;
  /** @type {string | undefined} */ origin;
  /** @type {string[]} */ wrappers = [];
}

/**
 * A class, for code that extends it or calls `new`.
 * @param {() => object} membersOf
 */
const classOf = (membersOf) =>
  class {
    constructor() {
      Object.assign(this, membersOf());
    }
  };

/**
 * A class whose methods do nothing until a subclass overrides them.
 * @param {string[]} methods
 */
function interfaceOf(...methods) {
  class Interface {}
  for (const name of methods) Object.defineProperty(Interface.prototype, name, { value() {}, writable: true });
  return Interface;
}

class DefaultChunk {
  canParse() {
    return true;
  }

  /** @param {string} code */
  parse(code) {
    return Object.assign(new DepId(), parseLegacy(code));
  }
}

const DEFAULT_EXPORTS = {
  Defs,
  DepId,
  Pre_Replace: Replace,
  Container_Parser: classOf(createParser),
  Container_PreProcessor: classOf(createPreProcessor),
  Container_PostProcessor: classOf(createPostProcessor),
  Container_A_Parser_Chunk_Def: DefaultChunk,
  Api_Container_Parser: interfaceOf('addChunk', 'parse', 'setDefaultChunk'),
  Api_Container_Parser_Chunk: interfaceOf('canParse', 'parse'),
  Api_Container_PreProcessor: interfaceOf('addChunk', 'modify'),
  Api_Container_PreProcessor_Chunk: interfaceOf('modify'),
  Api_Container_PostProcessor: interfaceOf('addChunk', 'modify'),
  Api_Container_PostProcessor_Chunk: interfaceOf('modify'),
  Api_Container_Resolver: interfaceOf('resolve'),
};

const NAMESPACES = new Map(
  Object.entries(DEFAULT_EXPORTS).map(([name, exported]) => [name, Object.freeze({ default: exported })]),
);

/**
 * The namespace of one of 1.x's own modules, known by its usual name or by its place in the package.
 * @param {string} moduleName
 * @param {string} [place] The path or URL that a root gives it.
 * @returns {{ default: unknown } | undefined}
 */
export function ownModule(moduleName, place = '') {
  const byName = /^TeqFw_Di_(.+)/.exec(moduleName)?.[1];
  const byPlace = /\/(?:@|%40)teqfw\/di\/src\/(.+)\.js$/.exec(place.replaceAll('\\', '/'))?.[1].replaceAll('/', '_');
  return NAMESPACES.get(byName ?? '') ?? NAMESPACES.get(byPlace ?? '');
}
