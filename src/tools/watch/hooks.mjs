import Module, { createRequire } from 'node:module';
import { basename, dirname, isAbsolute, resolve, sep } from 'node:path';
import { MessageChannel, receiveMessageOnPort } from 'node:worker_threads';
import { Resolver, isInstalled, isLinker } from './resolver.mjs';

/** @import { Import } from './types.js' */

/**
 * @typedef {object} Hooks
 * @property {(versions: Map<string, number>) => void} setVersions Holds for every import from now on.
 * @property {() => void} flush Reports the imports that are still on their way from another thread.
 */

/**
 * Hears of every `import` and `require` of the application's files from now on.
 * @param {(found: Import) => void} report
 * @returns {Hooks}
 */
export function installHooks(report) {
  const resolver = new Resolver(report);
  hookRequire(resolver);
  const thread = 'registerHooks' in Module ? hookImport(resolver) : hookImportInThread(report);
  return {
    setVersions(versions) {
      resolver.versions = versions;
      thread?.postMessage(versions);
    },
    flush() {
      for (let sent; (sent = thread && receiveMessageOnPort(thread));) report(sent.message);
    },
  };
}

/** @param {Resolver} resolver */
function hookImport(resolver) {
  /** @type {any} */ (Module).registerHooks({
    /** @type {(specifier: string, context: import('node:module').ResolveHookContext, next: Function) => unknown} */
    resolve(specifier, context, next) {
      const { parentURL, conditions } = context;
      if ([...conditions].includes('require')) return next(specifier, context);
      try {
        return resolver.resolved(next(specifier, context), specifier, parentURL);
      } catch (error) {
        resolver.failed(error, specifier, parentURL);
        throw error;
      }
    },
  });
  return undefined;
}

/** @param {(found: Import) => void} report */
function hookImportInThread(report) {
  const { port1: port, port2 } = new MessageChannel();
  Module.register(new URL('thread-hooks.mjs', import.meta.url), { data: { port: port2 }, transferList: [port2] });
  port.on('message', report).unref();
  return port;
}

/**
 * Node's hooks miss `require`: all of it on Node 20, and later whatever it has cached.
 * @param {Resolver} resolver
 */
function hookRequire(resolver) {
  const original = Module.prototype.require;
  /** @type {(this: Module | undefined, specifier: string) => unknown} */
  function require(specifier) {
    const importer = this?.filename;
    const isFile = importer && typeof specifier === 'string' && !Module.isBuiltin(specifier);
    if (!isFile || (!isAbsolute(specifier) && (isInstalled(importer) || isLinker(importer)))) {
      return original.call(this, specifier);
    }
    const { versions } = resolver;
    const files = filesMeant(specifier, importer);
    for (const file of files) resolver.note(file, importer, versions.get(importer) ?? 0);
    const version = files.length === 1 && versions.get(files[0]);
    return original.call(this, version ? respelled(files[0], version) : specifier);
  }
  Module.prototype.require = /** @type {any} */ (require);
}

/**
 * The file that `require` will load, or else those whose creation would satisfy it.
 * @param {string} specifier
 * @param {string} importer
 */
function filesMeant(specifier, importer) {
  try {
    return [createRequire(importer).resolve(specifier)];
  } catch {
    if (!specifier.startsWith('.') && !isAbsolute(specifier)) return [];
    return ['', '.js', '.json', '/index.js'].map((ending) => resolve(dirname(importer), specifier + ending));
  }
}

/**
 * The same path in words that Node has not met. For words that it has, it takes a shortcut on which a file that
 * `import` has only scanned for its exports passes for a circular one, and gives `{}`.
 * @param {string} file
 * @param {number} version
 */
const respelled = (file, version) => [dirname(file), version, '..', basename(file)].join(sep);
