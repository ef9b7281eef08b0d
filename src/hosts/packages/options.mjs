// The options that `discover` and the registries share.
import { demand, isFunction, isString } from '../../core/seam/shared.mjs';
import { Disk } from './disk.mjs';

/** @import { RegistryOptions } from '../../../types/package-registry.js' */

const { fileURLToPath } = process.getBuiltinModule('node:url');

/**
 * Checks where and how to search. Each search gets a new `Disk`, so that it sees what is installed by then.
 * @param {Partial<RegistryOptions>} [options]
 */
export function readOptions(options) {
  const {
    fs = process.getBuiltinModule('node:fs/promises'),
    path = process.getBuiltinModule('node:path'),
    appRoot,
  } = options ?? {};
  // Under jsdom there are two URL classes.
  const place = Object(appRoot).href ?? appRoot;
  demand(
    isString(place) && place && !/^[a-z][\w+.-]+(?<!^file):\/\//i.test(place),
    `appRoot must be a path or a file: URL, not '${place}'`,
  );
  // The callback API has the same names, and would fail far from here.
  const promised = /** @type {RegistryOptions['fs']} */ (Reflect.get(Object(fs), 'promises') ?? fs);
  demand(isFunction(promised?.readFile), "fs must be the module 'node:fs/promises'");
  return {
    appRoot: path.resolve(place.startsWith('file:') ? fileURLToPath(place) : place),
    openDisk: () => new Disk({ fs: promised, path }),
  };
}
