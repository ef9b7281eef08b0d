import { join } from 'node:path';
import { checkout, succeed, writeTree } from '../../test/support/files.mjs';
import { application, linkedFiles } from '../graphs.mjs';
import { compare, target } from '../harness.mjs';

function projectOf(size) {
  const folder = writeTree({ 'package.json': { latelink: { namespaces: [{ prefix: 'App_', path: './src' }] } } });
  writeTree(linkedFiles(application(size)), join(folder, 'src'));
  return folder;
}

const timed =
  (cwd, ...args) =>
  async () => {
    const start = performance.now();
    await succeed(process.execPath, [join(checkout, 'src/cli/main.mjs'), ...args], { cwd });
    return { ms: performance.now() - start };
  };

const [small, large] = [projectOf(1000), projectOf(10_000)];
const medians = await compare('The latelink command, from start to exit', {
  'check, 1,000 modules': timed(small, 'check', '--strict'),
  'check, 10,000 modules': timed(large, 'check', '--strict'),
  'types, 1,000 modules': timed(small, 'types'),
  'graph as HTML, 1,000 modules': timed(small, 'graph', '--format', 'html'),
});
target('ms to check 1,000 modules', medians['check, 1,000 modules'].ms, '≤', 1000);
target('time of 10,000 over 1,000', medians['check, 10,000 modules'].ms / medians['check, 1,000 modules'].ms, '≤', 12);
