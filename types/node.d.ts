// `latelink/node`: what only Node can do.
import type { Code, Container, Importer, Linked, Plugin, Scope } from '../types.js';

/** Resolves to a plugin that adds the namespaces declared by the application and its dependencies. */
export function discover(appRoot: string | URL): Promise<Plugin>;

/** Calls `task` with `scope` as the current scope, for it and for all that it awaits. */
export function runInScope<Result>(scope: Scope, task: () => Result): Result;

export function currentScope(): Scope | undefined;

export interface RunOptions {
  /** How long shutdown may take, in milliseconds. Default 8000. */
  timeout?: number;
  /** Default `['SIGINT', 'SIGTERM']`. */
  signals?: readonly string[];
  /** Told why shutdown failed. Default `console.error`. */
  onError?: (error: unknown) => void;
}

/** Links and starts `code`, resolves to it, and disposes the container when the process stops. */
export function run<C extends string>(container: Container, code: Code<C>, options?: RunOptions): Promise<Linked<C>>;

/** For `setImporter`: loads files with `require()`, and falls back to `import()`. */
export const requireImporter: Importer;
