// Questions to the Node that runs the analysis.

export const NODE_MAJOR = Number.parseInt(process.versions.node);

/**
 * Runs a task without Node's warnings of experimental and deprecated parts, which the application has not caused.
 * @template Result
 * @param {() => Result} task
 */
export function quietly(task) {
  const { emitWarning } = process;
  process.emitWarning = () => {};
  try {
    return task();
  } finally {
    process.emitWarning = emitWarning;
  }
}

/** @type {Map<string, Record<string, unknown>>} */
const namespaces = new Map();

/**
 * What `import()` gives for a built-in. Its exports stay unread until they are needed, as many are lazy.
 * @param {string} specifier
 */
export function builtinNamespace(specifier) {
  let namespace = namespaces.get(specifier);
  if (!namespace) {
    const exports = /** @type {Record<string, unknown>} */ (quietly(() => process.getBuiltinModule(specifier)));
    namespace = /** @type {Record<string, unknown>} */ (
      Object.create(null, { [Symbol.toStringTag]: { value: 'Module' } })
    );
    for (const name of [...new Set(['default', ...Object.keys(exports)])].sort()) {
      const get = () => (name === 'default' ? exports : quietly(() => exports[name]));
      Object.defineProperty(namespace, name, { enumerable: true, get });
    }
    namespaces.set(specifier, namespace);
  }
  return namespace;
}
