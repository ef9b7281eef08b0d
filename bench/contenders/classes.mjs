import { writeTree } from '../../test/support/files.mjs';
import { classSource } from '../graphs.mjs';

/** The graph's classes with positional parameters, from a real module. */
export function importClasses(graph) {
  const source = Object.entries(graph)
    .map(([name, node]) => `export const ${name} = ${classSource(name, node, true)};`)
    .join('\n');
  return import(`${writeTree({ 'classes.mjs': source })}/classes.mjs`);
}
