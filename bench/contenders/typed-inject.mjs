import { Scope, createInjector } from 'typed-inject';
import { rootOf } from '../graphs.mjs';
import { importClasses } from './classes.mjs';

export async function setUp(graph) {
  const classes = await importClasses(graph);
  let injector = createInjector();
  for (const [name, { life, deps }] of Object.entries(graph).reverse()) {
    classes[name].inject = deps;
    injector = injector.provideClass(name, classes[name], life === 'singleton' ? Scope.Singleton : Scope.Transient);
  }
  return { key: rootOf(graph), getSync: (key) => injector.resolve(key) };
}
