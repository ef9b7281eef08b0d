import { writeTree } from '../../test/support/files.mjs';
import { classSource, rootOf } from '../graphs.mjs';

/** The floor: the tree of `new` expressions that a person would write, each frozen. */
export async function setUp(graph) {
  const expression = (name) =>
    `Object.freeze(new ${name}({ ${graph[name].deps.map((dep) => `${dep}: ${expression(dep)}`).join(', ')} }))`;
  const source = [
    ...Object.entries(graph).map(([name, node]) => `const ${name} = ${classSource(name, node)};`),
    `export const getSync = () => ${expression(rootOf(graph))};`,
  ];
  return import(`${writeTree({ 'wired.mjs': source.join('\n') })}/wired.mjs`);
}
