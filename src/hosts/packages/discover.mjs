// `discover`: turns the namespaces that an installation declares into a plugin.

/** @type {typeof import('../../../types/node.js').discover} */
export async function discover(folder) {
  // Loaded late, since `latelink/node` is mostly imported for something else.
  const { namespacesOf } = await import('./installation.mjs');
  const namespaces = await namespacesOf(folder);
  return (container) => {
    for (const { prefix, dirAbs, ext } of namespaces) container.addNamespaceRoot(prefix, dirAbs, ext);
  };
}
