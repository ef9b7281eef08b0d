// Where codes are written. None of it is public.
import type { DepId } from '../../../../types.js';
import type { parsePattern } from '../../../core/seam/shared.mjs';

export type Pattern = ReturnType<typeof parsePattern>;

/** What a code is written for. */
export type Role =
  /** An entry of `__deps__`, exported or static, or in the `deps` of a provided factory. */
  | 'deps'
  /** A key that a 1.x constructor destructures. */
  | 'signature'
  /** An argument of `get`, `getSync`, `load`, `construct`, `link` or `run`, a controller, a hook, or `latelink run CODE`. */
  | 'request'
  /** Asked about, and free to be absent: `has`, and the arguments of the other commands in a script. */
  | 'query'
  | 'provide'
  /** The two module names of `alias`. */
  | 'aliasFrom'
  | 'aliasTo'
  /** The two arguments of `contribute`. */
  | 'collection'
  | 'contribution'
  /** `before` and `after`. */
  | 'placement'
  /** The first argument of `register`, or a key in the mocks of `link`. */
  | 'mock'
  /** A key in the values of `createScope`. */
  | 'scopeValue'
  /** In `DepsOf<'…'>`, `Linked<'…'>` or `Code<'…'>`, or a key of `Provided`. */
  | 'type'
  /** Any other string or key that starts with one of the project's names, as in `useService('App_Cart$')`. */
  | 'other';

export interface Span {
  start: number;
  end: number;
}

/** One code in a file. The span leaves out the quotes. */
export interface Mention extends Span {
  /** With its prefixes. It may be malformed. */
  code: string;
  role: Role;
  /** The method, option, type or command that takes it; for `deps`, its key or index; for a contribution, its collection. */
  via: string;
  /** False where it may be something else that is spelt like a code, as in `cache.get('App_Key')`. */
  sure: boolean;
  /** Its failure is expected or handled: it stands in `try`, before `.catch`, or in an assertion that it throws. */
  guarded: boolean;
  /** `pieces` is a string with escapes, or joined from constants: its span does not hold the code letter for letter. */
  form: 'string' | 'key' | 'shorthand' | 'pieces';
}

export interface Findings {
  /** In the order of the text. One constant that serves several calls is there once for each role. */
  mentions: Mention[];
  /** Where a code is computed at run time. */
  computed: Span[];
  /** The file does not parse. Then `mentions` holds only what a scan for quoted names finds. */
  error?: { message: string; start: number };
}

/** A mention that parses, with the offsets of its parts in the code. */
export interface Reading {
  mention: Mention;
  /** As it is written, before aliases and hooks. For a collection, `moduleName` is its name, or has the stars. */
  id: DepId;
  collection: boolean;
  /** Set for a collection such as `all:App_Handler_*$`. */
  pattern?: Pattern;
  module: Span;
  /** Only where the name is spelt out. */
  exported?: Span;
  wrappers: (Span & { name: string })[];
}
