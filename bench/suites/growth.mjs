import { compare, inProcess, target } from '../harness.mjs';

const SHAPES = {
  collection: 'a collection whose members each come after the next',
  early: 'lazy links over a shared core, called during the build',
  late: 'the same, called afterwards',
  mocked: 'the same under link(), with a mock behind the last',
  optional: 'a missing optional scope value, asked for ten times each',
  boot: "scoped providers under a controller, at Fastify's boot",
};

const sizes = (shape) => async () => ({
  'CPU ms for 1,000': (await inProcess('growth', shape, 1000)).ms,
  'CPU ms for 10,000': (await inProcess('growth', shape, 10_000)).ms,
});

const medians = await compare(
  'Ten times the size',
  Object.fromEntries(Object.entries(SHAPES).map(([shape, title]) => [title, sizes(shape)])),
);
const ratios = Object.values(medians).map((row) => row['CPU ms for 10,000'] / row['CPU ms for 1,000']);
target('the worst growth', Math.max(...ratios), '≤', 15);
