import type { Dialect } from '../types.js';

export { default as Replace } from './replace.js';

/** A parsed 1.x code. A whole module has no `exportName`, `composition` or `life`. */
export interface DepId {
  moduleName: string;
  exportName?: string;
  /** `'A'`: as it is. `'F'`: built. */
  composition?: 'A' | 'F';
  /** `'I'` for `$$`, otherwise `'S'`. */
  life?: 'S' | 'I';
  /** Whether the code starts with `node:`. */
  isNodeModule?: boolean;
  /** For postprocess chunks to read. The container applies none. */
  wrappers: string[];
  origin: string;
}

export interface ParserChunk {
  canParse(code: string): boolean;
  parse(code: string): DepId;
}

export interface Parser {
  /** The first chunk that can parse a code does. */
  addChunk(chunk: ParserChunk): void;
  setDefaultChunk(chunk: Pick<ParserChunk, 'parse'>): void;
  parse(code: string): DepId;
}

/** `stack` holds the codes from the root down to what asked for `depId`. */
export interface PreProcessorChunk {
  modify(depId: DepId, originalId: DepId, stack: string[]): DepId;
}

export interface PreProcessor {
  addChunk(chunk: PreProcessorChunk): void;
  modify(depId: DepId, stack: string[]): DepId;
}

/** It is given a value that is already frozen, and may be async. */
export interface PostProcessorChunk {
  modify(value: any, depId: DepId, stack: string[]): unknown;
}

export interface PostProcessor extends PostProcessorChunk {
  addChunk(chunk: PostProcessorChunk): void;
}

export interface Resolver {
  /** `ext` defaults to `'js'`. A later root replaces an earlier one with the same prefix. */
  addNamespaceRoot(prefix: string, target: string | URL, ext?: string): void;
  setWindowsEnv(isWindows?: boolean): void;
  /** A path or a URL; the name itself when no root covers it. */
  resolve(moduleName: string): string;
}

export interface Container {
  get(code: string, stack?: readonly string[]): Promise<any>;
  getParser(): Parser;
  getPreProcessor(): PreProcessor;
  getPostProcessor(): PostProcessor;
  getResolver(): Resolver;
  setParser(parser: Pick<Parser, 'parse'>): void;
  setPreProcessor(preProcessor: Pick<PreProcessor, 'modify'>): void;
  setPostProcessor(postProcessor: Pick<PostProcessor, 'modify'>): void;
  setResolver(resolver: Pick<Resolver, 'resolve'>): void;
  setDebug(enabled: boolean): void;
  enableTestMode(): void;
  /** For a singleton, an as-is export or a `node:` code; once each, and before it is linked. */
  register(code: string, mock: unknown): void;
}

export const Container: { new (): Container; readonly prototype: Container };

export default Container;

/** Every method but `finalize` throws once that has been called. */
export class Config {
  parser(): Parser;
  preProcessor(): PreProcessor;
  postProcessor(): PostProcessor;
  resolver(): Resolver;
  enableTestMode(): void;
  register(code: string, mock: unknown): void;
  finalize(): Container;
}

/** For `addNamespaceRoot(prefix, target, ext, {dialect})` on a current container: the modules there are written for 1.x. */
export const dialect: Dialect;
