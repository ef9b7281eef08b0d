// Loads CommonJS with require(), for tools that hook into require() and not into import(), such as ts-node and Jest.
const { existsSync, readFileSync } = process.getBuiltinModule('node:fs');
const { createRequire } = process.getBuiltinModule('node:module');
const { dirname, extname, join } = process.getBuiltinModule('node:path');
const { fileURLToPath } = process.getBuiltinModule('node:url');
const { isModuleNamespaceObject } = process.getBuiltinModule('node:util').types;

/** Node loads these itself, or else they are always ES modules. */
const LEFT_TO_IMPORT = /\.(?:[cm]?js|mts|json|node)$/;

/**
 * Whether a hook of require() compiles this file as CommonJS. import() would refuse such a file, or else make a second
 * copy of it beside the one that the rest of the application has.
 * @param {string} url
 */
export function isCompiledByRequireHook(url) {
  if (LEFT_TO_IMPORT.test(url) || !/^file:[^?#]*$/.test(url)) return false;
  const path = fileURLToPath(url);
  const hooks = createRequire(url).extensions ?? {};
  return extname(path) in hooks && (path.endsWith('.cts') || packageTypeOf(dirname(path)) !== 'module');
}

/** @type {Map<string, unknown>} By folder. */
const packageTypes = new Map();

/**
 * The `type` in the nearest package.json.
 * @param {string} folder
 * @returns {unknown}
 */
export function packageTypeOf(folder) {
  if (!packageTypes.has(folder)) {
    const file = join(folder, 'package.json');
    const above = dirname(folder);
    if (existsSync(file)) packageTypes.set(folder, JSON.parse(readFileSync(file, 'utf8').trim()).type);
    else packageTypes.set(folder, above === folder ? undefined : packageTypeOf(above));
  }
  return packageTypes.get(folder);
}

/**
 * What import() would have given for a module that require() gave as `exported`.
 * @param {unknown} exported
 * @returns {object}
 */
export function asNamespace(exported) {
  // A promise would call an export named `then`. Given this object in its place, the loader refuses the module.
  if (isModuleNamespaceObject(exported)) return 'then' in Object(exported) ? { then: true } : Object(exported);
  const namespace = Object.create(null, { [Symbol.toStringTag]: { value: 'Module' } });
  for (const name of Object(exported) === exported ? Object.keys(Object(exported)) : []) {
    if (name === 'default' || name === 'then') continue;
    // A getter may load or warn, so it runs only for the export that is asked for.
    Object.defineProperty(namespace, name, { enumerable: true, get: () => Reflect.get(Object(exported), name) });
  }
  return Object.assign(namespace, { default: exported });
}

/**
 * Loads a file for which `isCompiledByRequireHook` holds.
 * @param {string} url
 */
export const importThroughRequire = async (url) => asNamespace(createRequire(url)(fileURLToPath(url)));
