/// <reference path="./globals.d.ts" />

export interface RegistryOptions {
  /** The folder of the application's package.json. */
  appRoot: string | URL;
  /** Default `node:fs/promises`. */
  fs?: {
    readFile(file: string, encoding: 'utf8'): Promise<string>;
    realpath(path: string): Promise<string>;
    stat(path: string): Promise<{ isDirectory(): boolean }>;
  };
  /** Default `node:path`. */
  path?: {
    dirname(path: string): string;
    isAbsolute(path: string): boolean;
    join(...paths: string[]): string;
    relative(from: string, to: string): string;
    resolve(...paths: string[]): string;
  };
}

export interface PackageRecord {
  readonly name: string;
  /** The path by which it was found, links included. */
  readonly rootAbs: string;
  readonly rootReal: string;
  readonly packageJson: Readonly<Record<string, unknown>>;
  /** The `rootReal` of each direct dependency. */
  readonly dependencies: readonly string[];
}

/** Lists the application, its installed `devDependencies`, and the `dependencies` of all these. */
export default class PackageRegistry {
  constructor(options: RegistryOptions);
  /** Dependencies first, siblings by name, the application last. */
  build(): Promise<readonly PackageRecord[]>;
}
