// The resolver of 1.x, which maps a module name to a path or a URL.
import { createRoot, isUrl, rootFor, segmentsIn } from '../../core/seam/shared.mjs';

/** @import { Resolver } from '../../../types/v1.js' */
/** @import { Config, Root } from '../../core/seam/types.js' */

/**
 * @param {Config} config It gets the roots too, for the hints in errors.
 * @returns {Resolver}
 */
export function createResolver(config) {
  /** @type {(Root & { folder: string })[]} */
  let roots = [];
  let windows = false;
  return {
    addNamespaceRoot(prefix, target, ext) {
      const root = createRoot(config.host, prefix, target, ext ?? 'js');
      const place = String(target).replaceAll('\\', '/');
      const folder = windows && !isUrl(place) ? `file://${place.replace(/^\/(?=[a-z]:)/i, '')}` : place;
      config.roots = roots = [
        ...roots.filter((other) => other.prefix !== prefix),
        { ...root, folder: folder.replace(/\/$/, '') },
      ].sort((a, b) => b.prefix.length - a.prefix.length);
    },

    setWindowsEnv(isWindows = true) {
      windows = isWindows;
    },

    resolve(moduleName) {
      const root = rootFor(roots, moduleName);
      return root ? [root.folder, ...segmentsIn(root, moduleName)].join(windows ? '\\' : '/') + root.ext : moduleName;
    },
  };
}
