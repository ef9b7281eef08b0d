import assert from 'node:assert/strict';

// A graph is {name: {life, deps}}, with its root first. Every contender builds the same classes from it.

const graphOf = (length, depsOf, life = 'singleton') =>
  Object.fromEntries(
    Array.from({ length }, (_, index) => [
      `m${index}`,
      { life, deps: [...new Set(depsOf(index))].filter((next) => next < length).map((next) => `m${next}`) },
    ]),
  );

/** A tree of four branches, in which each inner module also needs one of the last twenty, as services share a logger. */
export const application = (size) =>
  graphOf(size, (index) => {
    const children = [1, 2, 3, 4].map((branch) => index * 4 + branch);
    return children[0] < size ? [...children, size - 1 - (index % 20)] : [];
  });

export const chain = (depth) => graphOf(depth, (index) => [index + 1]);

/** A root, three branches and six leaves. */
export const treeOfTen = () =>
  graphOf(10, (index) => (index ? [index * 2 + 2, index * 2 + 3] : [1, 2, 3]), 'transient');

/** Five scoped objects over one singleton, beside other modules that the container merely knows. */
export function request(known) {
  const scoped = { s0: ['s1', 's2'], s1: ['s3', 'm0'], s2: ['s3', 's4'], s3: [], s4: [] };
  return {
    ...Object.fromEntries(Object.entries(scoped).map(([name, deps]) => [name, { life: 'scoped', deps }])),
    ...application(known),
  };
}

export const rootOf = (graph) => Object.keys(graph)[0];

export const codeOf = (graph, name) => `App_${name.toUpperCase()}${graph[name].life === 'transient' ? '$$' : '$'}`;

/** `positional` is for containers that pass dependencies as arguments. */
export const classSource = (name, { deps }, positional) =>
  `class { constructor(${positional ? deps.join(', ') : `{ ${deps.join(', ')} }`}) { this.id = '${name}'; ${deps.map((dep) => `this.${dep} = ${dep};`).join(' ')} } }`;

/** The files of an application in `__deps__` style. */
export const linkedFiles = (graph, link = {}) =>
  Object.fromEntries(
    Object.entries(graph).map(([name, node]) => {
      const options = { ...link, ...(node.life === 'scoped' && { scoped: true }) };
      return [
        `${name.toUpperCase()}.mjs`,
        [
          `export const __deps__ = { default: ${JSON.stringify(Object.fromEntries(node.deps.map((dep) => [dep, codeOf(graph, dep)])))} };`,
          Object.keys(options).length ? `export const __link__ = { default: ${JSON.stringify(options)} };` : '',
          `export default ${classSource(name, node)}`,
        ].join('\n'),
      ];
    }),
  );

/** The same application with static imports: each module imports its dependencies and exports its instance. */
export const staticFiles = (graph) =>
  Object.fromEntries(
    Object.entries(graph).map(([name, node]) => [
      `${name.toUpperCase()}.mjs`,
      [
        ...node.deps.map((dep) => `import ${dep} from './${dep.toUpperCase()}.mjs';`),
        `export default new (${classSource(name, node)})({ ${node.deps.join(', ')} });`,
      ].join('\n'),
    ]),
  );

/** Checks two results of asking for the root: the right objects in the right places, shared exactly as their lifetimes say. */
export function verify(graph, first, second = first) {
  const seen = [new Map(), new Map()];
  [first, second].forEach((root, run) => {
    const queue = [[rootOf(graph), root]];
    for (const [name, object] of queue) {
      assert.equal(object.id, name);
      if (seen[run].has(name)) assert.ok(seen[run].get(name) === object, `${name} must be shared`);
      else queue.push(...graph[name].deps.map((dep) => [dep, object[dep]]));
      seen[run].set(name, object);
    }
  });
  for (const [name, object] of seen[0])
    assert.equal(seen[1].get(name) === object, graph[name].life === 'singleton', `${name} has the wrong lifetime`);
}

/** The nanoseconds that one turn of `loop(count)` takes. */
export async function timePerCall(loop) {
  async function time(count) {
    const start = performance.now();
    await loop(count);
    return performance.now() - start;
  }
  // Doubling warms the code up, and finds a count that takes long enough to time.
  await time(1);
  let count = 16;
  while ((await time(count)) < 150) count *= 2;
  return ((await time(count)) * 1e6) / count;
}
