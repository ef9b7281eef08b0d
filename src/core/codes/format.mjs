// Turns a DepId back into a code.
/** @import { DepId } from '../../../types.js' */

/**
 * The code of the whole module.
 * @param {DepId} id
 */
export const moduleCodeOf = ({ platform, moduleName }) =>
  platform === 'teq' ? moduleName : `${platform}:${moduleName}`;

/**
 * The canonical code: all spellings of one identity, such as `App_X$` and `App_X__default$`, give the same one.
 * @param {DepId} id
 * @param {readonly string[]} [wrappers]
 */
export function format(id, wrappers = id.wrappers) {
  const { exportName, life } = id;
  const built = id.composition === 'F';
  const implied = !exportName || (built && exportName === 'default' && id.platform === 'teq');
  const marker = !built ? '' : life === 'S' ? '$' : life ? '$$' : '$$$';
  // Only a hook or a dialect can put wrappers on an as-is code; the brackets keep them apart from an export name.
  const suffix = !wrappers.length ? '' : built ? `_${wrappers.join('_')}` : `(${wrappers})`;
  return moduleCodeOf(id) + (implied ? '' : `__${exportName}`) + marker + suffix;
}
