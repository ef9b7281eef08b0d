// Mends the files that package.json and tsconfig.json name for the resolver, so that a key such as `#db` follows its file.
import { basename, dirname, join, resolve } from 'node:path';
import { parseExpressionAt } from 'acorn';
import { messageOf } from '../../core/seam/shared.mjs';
import { isWithin } from '../analysis/model/project-codes.mjs';
import { isRelative } from '../analysis/resolver/resolver.mjs';
import { keyOf, stringOf } from '../analysis/source/syntax.mjs';
import { START } from './draft.mjs';
import { after } from './moves.mjs';
import { inSameManner, respelt } from './spelling.mjs';

/** @import { ProjectCodes } from '../analysis/model/project-codes.mjs' */
/** @import { SourceText } from '../analysis/project/types.js' */
/** @import { AnyNode } from '../analysis/source/nodes.js' */
/** @import { Draft } from './draft.mjs' */
/** @import { Move } from './types.js' */

const ENTRY_FIELDS = ['main', 'module', 'types', 'typings', 'browser', 'bin'];

/** @type {(file: SourceText) => AnyNode | undefined} As JavaScript, JSON may have the comments that tsconfig.json allows. */
function parseJson({ text }) {
  try {
    return /** @type {AnyNode} */ (/** @type {unknown} */ (parseExpressionAt(text, 0, { ecmaVersion: 'latest' })));
  } catch {
    return undefined;
  }
}

/** @type {(object: AnyNode | undefined, name: string) => AnyNode | undefined} */
const field = (object, name) => object?.properties?.findLast((property) => keyOf(property) === name)?.value;

/** @type {(node: AnyNode | null | undefined) => AnyNode[]} The strings among its values, at any depth. */
const stringsIn = (node) =>
  node && stringOf(node) !== undefined
    ? [node]
    : (node?.elements ?? node?.properties?.map((property) => property.value) ?? []).flatMap(stringsIn);

/** @type {(file: SourceText) => { folder: string, targets: AnyNode[] }} The strings that name files, and from where. */
function targetsIn(file) {
  const [json, folder] = [parseJson(file), dirname(file.path)];
  if (basename(file.path) !== 'package.json') {
    const options = field(json, 'compilerOptions');
    const baseUrl = stringOf(field(options, 'baseUrl')) ?? '.';
    return { folder: resolve(folder, baseUrl), targets: stringsIn(field(options, 'paths')) };
  }
  // In these two, a string without a dot at its start is the name of a package.
  const mapped = ['exports', 'imports'].flatMap((name) => stringsIn(field(json, name)));
  const entries = ENTRY_FIELDS.flatMap((name) => stringsIn(field(json, name)));
  return { folder, targets: [...entries, ...mapped.filter(({ value }) => isRelative(String(value)))] };
}

/** @type {(codes: ProjectCodes, draft: Draft) => void} The imports behind the `paths` of such a file were not followed. */
export function noteBrokenSettings(codes, draft) {
  const { read, broken } = codes.model.files.resolver.tsconfigs;
  for (const path of read) {
    const file = codes.file(path);
    // The library takes what it can from a text that is no JSON, and says nothing.
    const isMalformed = file.text.includes('"paths"') && !parseJson(file)?.properties;
    const reason = broken.has(path) ? messageOf(broken.get(path)) : isMalformed && 'it does not parse';
    if (reason) draft.note(file, START, `its paths are not followed: ${reason}`);
  }
}

/** @type {(codes: ProjectCodes, draft: Draft, moves: Move[]) => void} */
export function mendSettings(codes, draft, moves) {
  const { resolver } = codes.model.files;
  for (const { from } of moves) resolver.tsconfigs.serving(dirname(from));
  const listed = codes.tree.files.filter((path) => /[\\/](?:package|[jt]sconfig[\w.-]*)\.json$/.test(path));
  const extended = [...resolver.tsconfigs.read].filter(
    (path) => isWithin(path, codes.model.project.folder) && codes.tree.folders.has(dirname(path)),
  );
  for (const path of new Set([...listed, ...extended].map((one) => codes.model.files.realPath(one)))) {
    const file = codes.file(path);
    const { folder, targets } = targetsIn(file);
    const holder = { from: join(folder, 'x'), to: join(after(moves, folder), 'x') };
    for (const { start, end } of targets) {
      // Of `./src/Jobs/*.mjs`, only the folder can be mended.
      const written = file.text.slice(start + 1, end - 1).replace(/[^/]*\*.*/, '');
      if (!written || /^(?:\/|\$|\w+:)/.test(written)) continue;
      const specifier = isRelative(written) ? written : `./${written}`;
      const named = codes.entryAt(resolve(folder, written));
      const isFolder = written.length < end - start - 2;
      const target = codes.entryAt((!isFolder && resolver.targetsOf(specifier, holder.from)[0]) || named);
      const mended = respelt(specifier, holder, inSameManner(named, target, after(moves, target)));
      const text = specifier === written ? mended : mended.replace(/^\.\//, '');
      draft.edit(file, { start: start + 1, end: start + 1 + written.length }, text);
    }
  }
}
