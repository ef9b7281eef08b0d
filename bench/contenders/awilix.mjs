import { InjectionMode, asClass, createContainer } from 'awilix';
import { rootOf } from '../graphs.mjs';
import { importClasses } from './classes.mjs';

export async function setUp(graph) {
  const classes = await importClasses(graph);
  // Its README names CLASSIC as the faster mode.
  const container = createContainer({ injectionMode: InjectionMode.CLASSIC });
  for (const [name, { life }] of Object.entries(graph))
    container.register(name, asClass(classes[name], { lifetime: life.toUpperCase() }));
  return {
    key: rootOf(graph),
    getSync: (key) => container.resolve(key),
    async inScope(key) {
      const scope = container.createScope();
      const root = scope.resolve(key);
      await scope.dispose();
      return root;
    },
  };
}
