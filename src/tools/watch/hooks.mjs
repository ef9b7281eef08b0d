// Installs the interceptor in `import` and in `require`, by the means that this Node has.
import Module, { createRequire } from 'node:module';
import { basename, dirname, isAbsolute, resolve, sep } from 'node:path';
import { MessageChannel, receiveMessageOnPort } from 'node:worker_threads';
import { Interceptor } from './interceptor.mjs';
import { isInstalled, isLinker } from './paths.mjs';

/** @import { Sighting } from './types.js' */

/**
 * @typedef {object} Hooks
 * @property {(versions: Map<string, number>) => void} setVersions Every import from now on gives these versions.
 * @property {() => void} flush Reports the imports that are still on their way from another thread.
 */

/**
 * Hears of every `import` and `require` of the application's files from now on.
 * @param {(sighting: Sighting) => void} report
 * @returns {Hooks}
 */
export function installHooks(report) {
  const interceptor = new Interceptor(report);
  hookRequire(interceptor);
  const thread = 'registerHooks' in Module ? hookImport(interceptor) : hookImportInThread(report);
  return {
    setVersions(versions) {
      interceptor.versions = versions;
      thread?.postMessage(versions);
    },
    flush() {
      for (let sent; (sent = thread && receiveMessageOnPort(thread));) report(sent.message);
    },
  };
}

/** @param {Interceptor} interceptor */
function hookImport(interceptor) {
  /** @type {any} */ (Module).registerHooks({
    /** @type {(specifier: string, context: import('node:module').ResolveHookContext, next: Function) => unknown} */
    resolve(specifier, context, next) {
      const { parentURL, conditions } = context;
      if ([...conditions].includes('require')) return next(specifier, context);
      try {
        return interceptor.resolved(next(specifier, context), specifier, parentURL);
      } catch (error) {
        interceptor.failed(error, specifier, parentURL);
        throw error;
      }
    },
  });
  return undefined;
}

/** @param {(sighting: Sighting) => void} report */
function hookImportInThread(report) {
  const { port1: port, port2 } = new MessageChannel();
  Module.register(new URL('thread-hooks.mjs', import.meta.url), { data: { port: port2 }, transferList: [port2] });
  port.on('message', report).unref();
  return port;
}

/**
 * Node's hooks do not see `require` on Node 20. On later versions they do not see what it has cached.
 * @param {Interceptor} interceptor
 */
function hookRequire(interceptor) {
  const original = Module.prototype.require;
  /** @type {(this: Module | undefined, specifier: string) => unknown} */
  function require(specifier) {
    const importer = this?.filename;
    const isFile = importer && typeof specifier === 'string' && !Module.isBuiltin(specifier);
    if (!isFile || (!isAbsolute(specifier) && (isInstalled(importer) || isLinker(importer)))) {
      return original.call(this, specifier);
    }
    const { versions } = interceptor;
    const file = fileRequired(specifier, importer);
    const request = { specifier, importer, version: versions.get(importer) ?? 0 };
    const isPath = specifier.startsWith('.') || isAbsolute(specifier);
    interceptor.note(request, file ?? (isPath ? resolve(dirname(importer), specifier) : undefined), !file);
    const version = file && versions.get(file);
    return original.call(this, version ? respelled(file, version) : specifier);
  }
  Module.prototype.require = /** @type {any} */ (require);
}

/**
 * The file that `require` will load, if there is one.
 * @param {string} specifier
 * @param {string} importer
 */
function fileRequired(specifier, importer) {
  try {
    return createRequire(importer).resolve(specifier);
  } catch {
    return undefined;
  }
}

/**
 * The same path, spelled in a way that Node has not seen. For a known spelling, `require` takes a shortcut. There it
 * mistakes a file that `import` has only scanned for its exports for part of a cycle, and gives `{}`.
 * @param {string} file
 * @param {number} version
 */
const respelled = (file, version) => [dirname(file), version, '..', basename(file)].join(sep);
