// Writes a manifest's contents as the source of a module.
import { byKey, quoted } from '../analysis/base/literals.mjs';

/** @import { Contents, ListedImport } from './types.js' */

const VERSION = 1;

/**
 * The source of a manifest. It has the same bytes for the same contents, whatever their order.
 * @param {Pick<Contents, 'modules' | 'graph' | 'absent'> & Partial<Contents>} contents
 * @param {(listed: ListedImport) => string} importing The expression that imports a module.
 */
export function render({ modules, graph, absent, patterns = [] }, importing) {
  /** @param {[string, string][]} entries */
  const object = (entries) =>
    `{\n${entries
      .sort(byKey)
      .map(([key, value]) => `    ${quoted(key)}: ${value},\n`)
      .join('')}  }`;
  /** @param {string[]} codes */
  const array = (codes) => `[${codes.map(quoted).join(', ')}]`;
  const fields = [
    `version: ${VERSION}`,
    `modules: ${object(modules.map((listed) => [listed.moduleCode, `() => ${importing(listed)}`]))}`,
    `graph: ${object(
      graph.map(([code, { module, needs }]) => [
        code,
        `{ ${module ? `module: ${quoted(module)}, ` : ''}needs: ${array(needs)} }`,
      ]),
    )}`,
    ...(absent.length ? [`absent: ${array(absent.toSorted())}`] : []),
    ...(patterns.length ? [`patterns: ${object(patterns.map(([pattern, names]) => [pattern, array(names)]))}`] : []),
  ];
  return `export default {\n${fields.map((field) => `  ${field},\n`).join('')}};\n`;
}
