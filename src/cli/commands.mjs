// The table of commands, with their options, and the help that is made from it.

/** @import { Command } from './commands/call.js' */

const QUOTING = 'App_Main$ needs no quotes. Put a code with $$, * or brackets in single quotes, in any shell.';

/** @type {Command['options'][string]} */
const CHECK_ONLY = { type: 'boolean', help: 'write nothing; fail when the file is missing or stale' };

/** @type {Record<string, Command>} Each loads its own code, and so its own dependencies, only when it is called. */
export const COMMANDS = {
  check: {
    summary: 'find wiring mistakes, without running a module',
    usage: '[CODE…]',
    details:
      'With no code, it checks every module of the application.\n' +
      'With codes, it checks what they need, and names the modules that they never reach.',
    codes: [0, Infinity],
    options: {
      json: { type: 'boolean', help: 'print {problems: [{severity, code, message, file, line, column, hint}]}' },
      strict: { type: 'boolean', help: 'fail on warnings too' },
    },
    load: () => import('./commands/check.mjs'),
  },
  graph: {
    summary: 'draw the dependency graph',
    usage: '[CODE…]',
    details: 'With no code, it draws the whole application. The HTML page is one file that works offline.',
    codes: [0, Infinity],
    options: {
      format: {
        type: 'string',
        value: 'NAME',
        help: "tree, json, dot, mermaid or html; by default what --out's extension says, or tree",
      },
      out: { type: 'string', value: 'FILE', help: 'write to a file instead of standard output' },
    },
    load: () => import('./commands/graph.mjs'),
  },
  why: {
    summary: 'show who needs a code, and by which chains',
    usage: 'CODE',
    details: "A module's name alone, such as App_Db, stands for every code of that module.",
    codes: [1, 1],
    options: {},
    load: () => import('./commands/why.mjs'),
  },
  types: {
    summary: 'write latelink.d.ts, which gives codes their types',
    usage: '',
    details:
      "Afterwards get('App_User$') has a type, DepsOf<'App_Main'> types a constructor's parameter,\nand a mistyped code fails to compile.",
    codes: [0, 0],
    options: {
      out: { type: 'string', value: 'FILE', help: 'by default latelink.d.ts in the project folder' },
      check: CHECK_ONLY,
      'keep-env': { type: 'boolean', help: "let the configuration see this machine's environment variables" },
    },
    load: () => import('./commands/types.mjs'),
  },
  manifest: {
    summary: 'write a module that lets browsers and bundlers see the graph',
    usage: '[CODE…] --out FILE',
    details:
      "With no code, it takes every module under the project's roots.\n" +
      'Give its default export to container.useManifest(). Nothing is written while the codes do not link.',
    codes: [0, Infinity],
    options: { out: { type: 'string', value: 'FILE', help: 'the module to write' }, check: CHECK_ONLY },
    load: () => import('./commands/manifest.mjs'),
  },
  rename: {
    summary: 'rename a module, a folder or an export, and every code that names it',
    usage: 'OLD NEW',
    details:
      'Write a module as App_User, a folder as App_User_, and an export as App_User__Factory.\n' +
      'It moves the files and mends relative imports. It writes all or nothing, and lists what it could not read.',
    codes: [2, 2],
    options: { 'dry-run': { type: 'boolean', help: 'show the change, and write nothing' } },
    load: () => import('./commands/rename.mjs'),
  },
  lsp: {
    summary: 'serve an editor, with the Language Server Protocol',
    usage: '',
    details: "It speaks on standard input and output, and runs each project's configuration.",
    codes: [0, 0],
    options: {
      stdio: { type: 'boolean', help: 'changes nothing; some editors pass it' },
      clientProcessId: { type: 'string', value: 'PID', help: 'end when this process does' },
    },
    load: () => import('./commands/lsp.mjs'),
  },
  run: {
    summary: 'link a code, start it, and dispose on SIGINT or SIGTERM',
    usage: 'CODE [-- ARGUMENT…]',
    details: "The application finds what follows '--' in process.argv.slice(2).",
    codes: [1, 1],
    options: {
      'env-file': {
        type: 'string',
        multiple: true,
        value: 'FILE',
        help: 'read variables first; may be repeated, and a later file wins',
      },
      timeout: { type: 'string', value: 'MS', help: 'how long shutdown may take; by default 8000' },
      watch: { type: 'boolean', help: 'reload what a save touches' },
    },
    load: () => import('./commands/run.mjs'),
  },
};

/** @param {string[][]} rows */
function table(rows) {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`).join('\n');
}

export const overview = () => `Usage: latelink COMMAND [options]

${table(Object.entries(COMMANDS).map(([name, { summary }]) => [name, summary]))}

Namespaces come from package.json, then from latelink.config.mjs, in the nearest folder that has either.
Only 'run' executes the application's modules.
${QUOTING}
Exit codes: 0 no errors, 1 errors found, 2 wrong usage.

'latelink COMMAND --help' shows the options, and 'latelink --version' the version.
`;

/** @param {string} name */
export function commandHelp(name) {
  const { summary, usage, details, options, codes } = COMMANDS[name];
  const rows = Object.entries(options).map(([flag, { value, help }]) => [`--${flag}${value ? ` ${value}` : ''}`, help]);
  return `Usage: ${`latelink ${name} ${usage}`.trim()}

${summary[0].toUpperCase()}${summary.slice(1)}.
${details}${codes[1] ? `\n${QUOTING}` : ''}

${table([...rows, ['-h, --help', 'show this']])}
`;
}
