import { Container } from '../../src/node/main.mjs';
import { writeTree } from '../../test/support/files.mjs';
import { codeOf, linkedFiles, rootOf } from '../graphs.mjs';

export async function setUp(graph, variant) {
  const container = new Container().addNamespaceRoot(
    'App_',
    writeTree(linkedFiles(graph, variant === 'unfrozen' ? { freeze: false } : {})),
    '.mjs',
  );
  const code = codeOf(graph, rootOf(graph));
  await container.load(code);
  return {
    key: code,
    getSync: (key) => container.getSync(key),
    get: (key) => container.get(key),
    async inScope(key) {
      const scope = container.createScope();
      const root = scope.getSync(key);
      await scope.dispose();
      return root;
    },
  };
}
