/**
 * The exports that a module's author meant, given what `import()` made of it.
 * @param {any} namespace
 * @returns {Record<string, any>}
 */
export const exportsOf = (namespace) => namespace;
