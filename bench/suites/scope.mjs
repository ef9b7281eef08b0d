import { compare, inProcess, target } from '../harness.mjs';

const timed = (contender, known) => () => inProcess('resolve', contender, 'inScope', 'request', known);

const medians = await compare('Open a scope, build five scoped objects, dispose; 100 known modules', {
  latelink: timed('latelink', 100),
  'latelink, 10,000 known modules': timed('latelink', 10_000),
  awilix: timed('awilix', 100),
  'Inversify, child container': timed('inversify', 100),
  'Inversify, request scope (one get; nothing to open or dispose)': timed('inversify:jit', 100),
});
target('time over awilix', medians.latelink.ns / medians.awilix.ns, '≤', 1);
target(
  'time over an Inversify child container',
  medians.latelink.ns / medians['Inversify, child container'].ns,
  '≤',
  1,
);
target(
  'time with 10,000 modules over 100',
  medians['latelink, 10,000 known modules'].ns / medians.latelink.ns,
  '≤',
  1.2,
);

const lookups = await compare('Open a scope, look one user up in a Map, dispose', {
  '100 users': () => inProcess('resolve-lookup', 100),
  '100,000 users': () => inProcess('resolve-lookup', 100_000),
  '100 users, dispose: false': () => inProcess('resolve-lookup', 100, 'disowned'),
  '100,000 users, dispose: false': () => inProcess('resolve-lookup', 100_000, 'disowned'),
});
target('time with 100,000 users over 100', lookups['100,000 users'].ns / lookups['100 users'].ns, '≤', 1.5);
