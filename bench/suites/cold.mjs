// The time from a fresh process to a linked application, the import of the library included.
import { setTimeout } from 'node:timers/promises';
import { Container } from '../../src/node/main.mjs';
import { writeTree } from '../../test/support/files.mjs';
import { application, linkedFiles, staticFiles } from '../graphs.mjs';
import { ROUNDS, compare, inProcess, target } from '../harness.mjs';

const folders = (size) => ({
  size,
  wired: writeTree(staticFiles(application(size))),
  linked: writeTree(linkedFiles(application(size))),
});
const [tiny, small, large] = [folders(20), folders(1000), folders(10_000)];
const cold =
  (contender, { size, wired, linked }) =>
  () =>
    inProcess('cold', contender, contender === 'static' ? wired : linked, size);

const few = await compare(
  'Cold link of 20 modules, importing the library included',
  {
    'static imports': cold('static', tiny),
    'a bare import() loop': cold('loop', tiny),
    'awilix loadModules': cold('awilix', tiny),
    '@teqfw/di': cold('teqfw', tiny),
    latelink: cold('latelink', tiny),
    'latelink, requireImporter': cold('require', tiny),
  },
  3 * ROUNDS,
);
target('times faster than @teqfw/di', few['@teqfw/di'].ms / few.latelink.ms, '≥', 1);

const medians = await compare('Cold link of 1,000 modules, importing the library included', {
  'static imports': cold('static', small),
  'a bare import() loop': cold('loop', small),
  'awilix loadModules': cold('awilix', small),
  '@teqfw/di': cold('teqfw', small),
  latelink: cold('latelink', small),
  'latelink, requireImporter': cold('require', small),
  'latelink, 10,000 modules': cold('latelink', large),
});
const { latelink, 'latelink, 10,000 modules': tenfold } = medians;
target('time over static imports', latelink.ms / medians['static imports'].ms, '≤', 1.3);
target('times faster than awilix', medians['awilix loadModules'].ms / latelink.ms, '≥', 1);
target('times faster than @teqfw/di', medians['@teqfw/di'].ms / latelink.ms, '≥', 1);
target('time of 10,000 over 1,000', tenfold.ms / latelink.ms, '≤', 12);
target('memory of 10,000 over 1,000', tenfold['peak MB'] / latelink['peak MB'], '≤', 12);

const booting = (concurrent) => async () => {
  const container = concurrent ? new Container().enableConcurrency() : new Container();
  const deps = Object.fromEntries([1, 2, 3, 4, 5].map((number) => [number, `App_Link${number}$`]));
  for (const code of Object.values(deps)) container.provide(code, { factory: () => setTimeout(300, {}) });
  const start = performance.now();
  await container.provide('App_Main$', { deps, factory: () => ({}) }).get('App_Main$');
  return { ms: performance.now() - start };
};
const boots = await compare(
  'Five independent factories of 300 ms',
  { 'in turn': booting(false), 'enableConcurrency()': booting(true) },
  3,
);
target('ms', boots['enableConcurrency()'].ms, '≤', 400);
