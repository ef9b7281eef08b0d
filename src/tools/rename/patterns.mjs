// Compares the members of each pattern before and after a rename.
import { readCode } from '../analysis/mentions/reading.mjs';
import { after } from './moves.mjs';
import { codeAfter, noteCode, sourceOf } from './verify.mjs';

/** @import { Pattern, Reading } from '../analysis/mentions/types.js' */
/** @import { ProjectCodes } from '../analysis/model/project-codes.mjs' */
/** @import { SourceText } from '../analysis/project/types.js' */
/** @import { Job } from './imports.mjs' */
/** @import { Respelling } from './types.js' */

/** @type {(codes: ProjectCodes) => Promise<{ file: SourceText, reading: Reading, pattern: Pattern }[]>} Each that is used. */
export async function patternsIn(codes) {
  const written = codes
    .filesWith(['all:'])
    .flatMap((file) => codes.findingsIn(file).readings.map((reading) => ({ file, reading })));
  // A package may hold one, and so may a constant that is joined from pieces.
  const analysis = await codes.model.analyse();
  const linked = analysis.links.flatMap((link) => {
    const isUnseen =
      link.node.kind === 'collection' && !written.some(({ reading }) => reading.mention.code === link.edge.code);
    const [source, reading] = isUnseen ? [sourceOf(codes, analysis, link), readCode(codes.config, link.edge.code)] : [];
    return source && reading ? { file: source.file, reading: source.reading ?? reading } : [];
  });
  return [...written, ...linked].flatMap((use) =>
    use.reading.pattern ? { ...use, pattern: use.reading.pattern } : [],
  );
}

/**
 * A pattern must have the same files as its members, in the same order.
 * @type {(job: Job, respelling: Respelling) => Promise<void>}
 */
export async function verifyPatterns({ codes, draft, afterwards }, respelling) {
  const uses = await patternsIn(codes);
  if (!uses.length) return;
  const { moves, origins } = afterwards;
  const staying = codes.model.modules.filter(({ path }) => after(moves, codes.entryAt(path)) === codes.entryAt(path));
  /** @type {(path: string, now: string) => { name: string, path: string }[]} A member is known by where it is now. */
  const named = (path, now) => codes.namesAt(path).map((name) => ({ name, path: now }));
  const before = [...staying, ...[...origins.values()].flatMap((from) => named(from, from))];
  const later = [...staying, ...[...origins].flatMap(([to, from]) => named(to, from))];

  for (const { file, reading, pattern } of uses) {
    const { code, role } = reading.mention;
    /** @type {(modules: { name?: string, path: string }[], pattern?: Pattern) => string[]} */
    const members = (modules, pattern) =>
      modules
        .filter(
          ({ name, path }) =>
            name && pattern && codes.matches(pattern, name) && (role !== 'deps' || path !== file.path),
        )
        .sort((a, b) => (String(a.name) < String(b.name) ? -1 : 1))
        .map(({ path }) => path);
    const had = members(before, pattern);
    const has = members(later, readCode(codes.config, codeAfter(reading, respelling))?.pattern);
    if (had.join('\0') === has.join('\0')) continue;
    /** @type {(verb: string, paths: string[], others: Set<string>) => string[]} */
    const changed = (verb, paths, others) => {
      const [first, ...more] = paths.filter((path) => !others.has(path));
      return first
        ? [`${verb} ${codes.model.project.show(first)}${more.length ? ` and ${more.length} more` : ''}`]
        : [];
    };
    const change = [...changed('lose', had, new Set(has)), ...changed('gain', has, new Set(had))].join(', and ');
    noteCode(draft, { file, reading }, `'${code}' would ${change || 'give its members in another order'}`);
  }
}
