// Reads a package.json, and the names of the packages that it depends on.
import { LinkError, isRecord } from '../../core/seam/shared.mjs';

/** @import { Disk } from './disk.mjs' */

/** @typedef {'optionalDependencies' | 'peerDependencies' | 'devDependencies'} Field */

const { pathToFileURL } = process.getBuiltinModule('node:url');

/**
 * @param {string} file The package.json at fault.
 * @param {string} summary
 * @param {{ hint?: string, cause?: unknown }} [details]
 */
export const faultIn = (file, summary, details) =>
  new LinkError('E_CONFIG', summary, { ...details, url: pathToFileURL(file).href });

/** @param {Record<string, any>} packageJson */
export const isLatelink = ({ name }) => name === 'latelink';

/**
 * @param {Disk} disk
 * @param {string} file
 * @returns {Promise<Record<string, any>>}
 */
export async function readPackageJson(disk, file) {
  const text = await disk.read(file).catch((cause) => {
    throw faultIn(file, `Cannot read ${file}`, { cause });
  });
  const invalid = `Invalid package metadata in ${file}`;
  if (text.slice(0, 4).includes('\0'))
    throw faultIn(file, `${invalid}: it is UTF-16 or UTF-32`, { hint: 'Save it as UTF-8, as Node requires' });
  let content;
  try {
    content = JSON.parse(text.replace(/^\uFEFF/, ''));
  } catch (cause) {
    throw faultIn(file, invalid, { cause });
  }
  if (!isRecord(content)) throw faultIn(file, `${invalid}: it must hold an object`);
  return content;
}

/**
 * The packages that a package.json lists, sorted by name. `required` says that it is a plain dependency.
 * @param {Record<string, any>} packageJson
 * @param {string} file
 * @param {readonly Field[]} otherFields Those to read besides `dependencies`.
 */
export function dependenciesOf(packageJson, file, otherFields) {
  /** @param {string} field */
  const namesIn = (field) => {
    const declared = packageJson[field] ?? {};
    // Old packages on the registry write `[]` for none.
    if (isRecord(declared) || (Array.isArray(declared) && !declared.length)) return Object.keys(declared);
    throw faultIn(file, `Invalid dependency metadata in ${file}: '${field}' must be {name: version}`);
  };
  const listed = namesIn('dependencies');
  // npm prunes a package that is also listed for development.
  const optional = [...namesIn('optionalDependencies'), ...Object.keys(packageJson.devDependencies ?? {})];
  // An optional peer is installed only when something else asks for it, and is found that way.
  const isNeededPeer = (/** @type {string} */ name) => !packageJson.peerDependenciesMeta?.[name]?.optional;
  const others = otherFields.flatMap((field) =>
    field === 'peerDependencies' ? namesIn(field).filter(isNeededPeer) : namesIn(field),
  );
  return [...new Set([...listed, ...others])].sort().map((name) => ({
    name,
    // `dependenciesMeta` is Yarn's way to make a dependency optional.
    required: listed.includes(name) && !optional.includes(name) && !packageJson.dependenciesMeta?.[name]?.optional,
  }));
}
