// `latelink types`: writes the file that gives every code its type.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { compilationOf } from '../../tools/analysis/declarations/compilation.mjs';
import { declarationsOf } from '../../tools/analysis/declarations/declarations.mjs';
import { DEFAULT_FILE } from '../../tools/analysis/declarations/stale.mjs';
import { textOf } from '../../tools/analysis/declarations/text.mjs';
import { distinct, findProblems } from '../../tools/analysis/problems/problems.mjs';
import { analyse } from '../../tools/analysis/model/analyse.mjs';
import { ProjectError } from '../../tools/analysis/base/failure.mjs';
import { generate, realTarget } from '../../tools/report/output.mjs';
import { findProject } from '../../tools/analysis/project/setup.mjs';
import { problemsAsText } from '../../tools/report/report.mjs';
import { counted, paintFor, printable } from '../../tools/report/terminal.mjs';
import { withoutEnvironment } from '../../tools/analysis/declarations/environment.mjs';

/** @import { Analysis } from '../../tools/analysis/project/types.js' */
/** @import { Declarations } from '../../tools/analysis/declarations/types.js' */
/** @import { Call } from './call.js' */

/** @param {string} text */
const note = (text) => process.stderr.write(`${paintFor(process.stderr).yellow('note')} ${printable(text)}\n`);

/**
 * Types are wanted most while the code is still wrong, so only what leaves a gap in them is said, and nothing stops them.
 * @param {Analysis} analysis
 * @param {Declarations} declarations
 * @param {string} out
 */
function tellOfGaps(analysis, declarations, out) {
  const { project, modules } = analysis;
  const gaps = distinct(findProblems(analysis)).filter(({ code }) =>
    ['E_LOAD', 'E_DESCRIPTOR', 'W_UNREADABLE'].includes(code),
  );
  process.stderr.write(problemsAsText(gaps, project.show, paintFor(process.stderr)));
  const { covers, omitting, skipsDeclarations } = compilationOf(analysis);
  if (omitting(out)) note(`${omitting(out)} does not include ${project.show(out)}. Add it, or every code gives any`);
  if (skipsDeclarations && declarations.LinkedCalls.size && /\.d\.[cm]?ts$/.test(out))
    note(
      `Under ${skipsDeclarations}, skipLibCheck hides a dependency that does not fit its parameter. To see it, use --out latelink.types.ts`,
    );
  const outside = modules.filter(({ name, path }) => name && !path.endsWith('.json') && !covers(path));
  if (outside.length)
    note(
      `jsconfig.json leaves out ${counted(outside.length, 'module')}, such as ${project.show(outside[0].path)}, whose codes give any`,
    );
}

/**
 * A module that has failed cannot be imported again, so the second try needs a process of its own.
 * @param {string} cwd
 */
function againWithEnvironment(cwd) {
  const [script, command, ...rest] = process.argv.slice(1);
  const { status } = spawnSync(process.execPath, [...process.execArgv, script, command, '--keep-env', ...rest], {
    cwd,
    stdio: 'inherit',
  });
  if (status === 0) note("The configuration fails without environment variables, so it was given this machine's");
  return status ?? 1;
}

/** @param {Call} call */
export default async function types({ flags }) {
  const typedIn = process.cwd();
  const given = flags.out && realTarget(flags.out);
  const project = findProject();
  const path = given ?? join(project.folder, DEFAULT_FILE);
  const blank = project.configFile && !flags['keep-env'];
  let analysis;
  try {
    analysis = await (blank ? withoutEnvironment(() => analyse(project, [])) : analyse(project, []));
  } catch (error) {
    if (blank && error instanceof ProjectError) return againWithEnvironment(typedIn);
    throw error;
  }
  const declarations = declarationsOf(analysis, path);
  tellOfGaps(analysis, declarations, path);
  const body = textOf(declarations, analysis, path);
  generate(project, { command: 'types', path, body, checkOnly: flags.check });
  return 0;
}
