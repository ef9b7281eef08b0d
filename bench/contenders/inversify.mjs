import { Container, decorate, inject, injectable } from 'inversify';
import { rootOf } from '../graphs.mjs';
import { importClasses } from './classes.mjs';

/** The variant 'jit' lets it generate code with `new Function`, which it documents as its fastest mode. */
export async function setUp(graph, variant) {
  const classes = await importClasses(graph);
  const container = new Container({ jitless: variant !== 'jit' });
  for (const [name, { life, deps }] of Object.entries(graph)) {
    deps.forEach((dep, index) => decorate(inject(dep), classes[name], index));
    decorate(injectable(), classes[name]);
    const inScope = { singleton: 'inSingletonScope', transient: 'inTransientScope', scoped: 'inRequestScope' }[life];
    container.bind(name).to(classes[name])[inScope]();
  }
  const scoped = Object.keys(graph).filter((name) => graph[name].life === 'scoped');
  return {
    key: rootOf(graph),
    getSync: (key) => container.get(key),
    // Its request scope lasts for one get and disposes nothing. A child container is its scope that can be opened and closed.
    async inScope(key) {
      if (variant === 'jit') return container.get(key);
      const child = new Container({ parent: container });
      for (const name of scoped) child.bind(name).to(classes[name]).inSingletonScope();
      const root = child.get(key);
      child.unbindAll();
      return root;
    },
  };
}
