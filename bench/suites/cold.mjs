import { writeTree } from '../../test/support/files.mjs';
import { application, linkedFiles, staticFiles } from '../graphs.mjs';
import { compare, inProcess, target } from '../harness.mjs';

const folders = (size) => ({
  size,
  wired: writeTree(staticFiles(application(size))),
  linked: writeTree(linkedFiles(application(size))),
});
const [small, large] = [folders(1000), folders(10_000)];
const cold =
  (contender, { size, wired, linked }) =>
  () =>
    inProcess('cold', contender, contender === 'static' ? wired : linked, size);

const medians = await compare('Cold link of 1,000 modules, importing the library included', {
  'static imports': cold('static', small),
  '@teqfw/di': cold('teqfw', small),
  latelink: cold('latelink', small),
  'latelink, requireImporter': cold('require', small),
  'latelink, 10,000 modules': cold('latelink', large),
});
const { latelink, 'latelink, 10,000 modules': tenfold } = medians;
target('time over static imports', latelink.ms / medians['static imports'].ms, '≤', 1.3);
target('times faster than @teqfw/di', medians['@teqfw/di'].ms / latelink.ms, '≥', 1.6);
target('time of 10,000 over 1,000', tenfold.ms / latelink.ms, '≤', 12);
target('memory of 10,000 over 1,000', tenfold['peak MB'] / latelink['peak MB'], '≤', 12);
