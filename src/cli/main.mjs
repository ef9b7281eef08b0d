#!/usr/bin/env node
// The `latelink` command. It reads the arguments, hands them to one of commands.mjs, and reports a failure.
import { readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { didYouMean, nearest } from '../core/seam/shared.mjs';
import { Failure, UsageError } from '../tools/analysis/base/failure.mjs';
import { exitWhenFlushed, printFailure } from '../tools/report/boot-failure.mjs';
import { COMMANDS, commandHelp, overview } from './commands.mjs';

/** @import { Call, Command } from './commands/call.js' */

/**
 * cmd.exe, in which npm runs scripts on Windows, passes single quotes on. Every other shell removes them.
 * @param {string} argument
 */
const unquoted = (argument) => argument.replace(/^(--[\w-]+=)?'(.*)'$/s, '$1$2');

/**
 * @param {string} name
 * @param {Command} command
 * @param {string[]} args
 * @returns {Call}
 */
function readArguments(name, command, args) {
  // What follows `--` belongs to the application that `run` starts.
  const end = name === 'run' && args.includes('--') ? args.indexOf('--') : args.length;
  /** @type {Command['options']} */
  const options = { ...command.options, help: { type: 'boolean', short: 'h', help: '' } };
  // The parser is not strict, so that the messages are ours.
  const parsed = parseArgs({ args: args.slice(0, end).map(unquoted), options, strict: false, tokens: true });
  const { values: flags, positionals: codes, tokens } = parsed;
  for (const token of tokens) if (token.kind === 'option') checkOption(name, options, token);
  if (!flags.help) checkCount(name, command, codes);
  return { codes, flags, rest: args.slice(end + 1) };
}

/**
 * @param {string} commandName
 * @param {Command['options']} options
 * @param {{ name: string, rawName: string, value?: string, inlineValue?: boolean }} given
 */
function checkOption(commandName, options, { name, rawName, value, inlineValue }) {
  if (!Object.hasOwn(options, name)) {
    const known = Object.keys(options).map((option) => `--${option}`);
    throw new UsageError(`'${commandName}' has no option '${rawName}'`, didYouMean(nearest(rawName, known)));
  }
  const takesValue = options[name].type === 'string';
  if (takesValue && (!value || (!inlineValue && value.startsWith('--'))))
    throw new UsageError(`'${rawName}' needs a value`);
  if (!takesValue && inlineValue) throw new UsageError(`'${rawName}' takes no value`);
}

/**
 * @param {string} name
 * @param {Command} command
 * @param {string[]} codes
 */
function checkCount(name, { codes: [fewest, most], usage }, codes) {
  if (fewest > 1 && codes.length !== fewest) throw new UsageError(`'${name}' takes ${usage}`);
  if (codes.length < fewest) throw new UsageError(`'${name}' needs a code, such as App_Main$`);
  if (codes.length > most)
    throw new UsageError(`'${name}' takes ${most ? 'one code' : 'no code'}, and '${codes[most]}' is one too many`);
}

/**
 * @param {string[]} argv
 * @returns {Promise<number | undefined>} The exit code, unless the process is to live on.
 */
async function dispatch([name, ...args]) {
  if (name === 'help' && args.length) return dispatch([args[0], '--help']);
  if (name === undefined || ['help', '--help', '-h'].includes(name)) {
    process[name ? 'stdout' : 'stderr'].write(overview());
    return name ? 0 : 2;
  }
  if (name === '--version' || name === '-v') {
    process.stdout.write(
      `${JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8')).version}\n`,
    );
    return 0;
  }
  if (!Object.hasOwn(COMMANDS, name))
    throw new UsageError(`There is no command '${name}'`, didYouMean(nearest(name, Object.keys(COMMANDS))));
  const call = readArguments(name, COMMANDS[name], args);
  if (!call.flags.help) return (await COMMANDS[name].load()).default(call);
  process.stdout.write(commandHelp(name));
  return 0;
}

// A leading `--` keeps Node itself from reading an `--env-file`, which would empty a pipe.
const argv = process.argv.slice(process.argv[2] === '--' ? 3 : 2);

// A reader such as `head` may leave before the end. Under `run`, the output and its errors are the application's.
if (argv[0] !== 'run') {
  process.stdout.on('error', (/** @type {NodeJS.ErrnoException} */ error) => {
    if (error.code !== 'EPIPE') throw error;
  });
}

const status = await dispatch(argv).catch((error) => {
  if (!(error instanceof Failure)) throw error;
  const isMisuse = error instanceof UsageError;
  const command = Object.hasOwn(COMMANDS, argv[0]) ? `${argv[0]} ` : '';
  printFailure(error, isMisuse ? `See 'latelink ${command}--help'.` : undefined);
  return isMisuse ? 2 : 1;
});
if (status !== undefined) exitWhenFlushed(status);
