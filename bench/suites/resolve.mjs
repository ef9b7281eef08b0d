import { compare, inProcess, target } from '../harness.mjs';

const timed =
  (...args) =>
  () =>
    inProcess('resolve', ...args);

const singleton = await compare('Cached singleton, among 100', {
  'latelink getSync': timed('latelink', 'getSync', 'application', 100),
  'typed-inject': timed('typed-inject', 'getSync', 'application', 100),
  awilix: timed('awilix', 'getSync', 'application', 100),
  Inversify: timed('inversify', 'getSync', 'application', 100),
  'Inversify, generating code': timed('inversify:jit', 'getSync', 'application', 100),
});
target('time over awilix', singleton['latelink getSync'].ns / singleton.awilix.ns, '≤', 0.6);
target(
  'time over Inversify',
  singleton['latelink getSync'].ns / Math.min(singleton.Inversify.ns, singleton['Inversify, generating code'].ns),
  '≤',
  0.6,
);

// @teqfw/di walks the graph on every get, so a large one would flatter us.
const awaited = await compare('Cached singleton over four others, `await get`', {
  latelink: timed('latelink', 'get', 'application', 5),
  '@teqfw/di': timed('teqfw', 'get', 'application', 5),
});
target('times faster than @teqfw/di', awaited['@teqfw/di'].ns / awaited.latelink.ns, '≥', 200);

const tree = await compare('A tree of ten `$$` objects', {
  'latelink, frozen': timed('latelink', 'getSync', 'treeOfTen'),
  'by hand, frozen': timed('by-hand', 'getSync', 'treeOfTen'),
  'latelink, freeze: false': timed('latelink:unfrozen', 'getSync', 'treeOfTen'),
  awilix: timed('awilix', 'getSync', 'treeOfTen'),
  'typed-inject': timed('typed-inject', 'getSync', 'treeOfTen'),
  Inversify: timed('inversify', 'getSync', 'treeOfTen'),
  'Inversify, generating code': timed('inversify:jit', 'getSync', 'treeOfTen'),
  '@teqfw/di, frozen': timed('teqfw', 'get', 'treeOfTen'),
});
target('frozen, time over awilix', tree['latelink, frozen'].ns / tree.awilix.ns, '≤', 1);
target('unfrozen, time over Inversify', tree['latelink, freeze: false'].ns / tree.Inversify.ns, '≤', 1);
