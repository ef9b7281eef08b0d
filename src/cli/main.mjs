#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { didYouMean, nearest } from '../core/seam/shared.mjs';
import { COMMANDS, commandHelp, overview } from './commands.mjs';
import { Failure, UsageError } from '../tools/analysis/base/failure.mjs';
import { paintFor, printable } from '../tools/report/terminal.mjs';

/** @import { Call, Command } from './commands/call.js' */

/**
 * @param {string} name
 * @param {Command} command
 * @param {string[]} args
 * @returns {Call}
 */
function readArguments(name, command, args) {
  /** @type {Command['options']} */
  const options = { ...command.options, help: { type: 'boolean', short: 'h', help: '' } };
  // Not strict, so that the messages are ours.
  const { values: flags, tokens } = parseArgs({ args, options, strict: false, tokens: true });
  const end = (name === 'run' && tokens.find(({ kind }) => kind === 'option-terminator')?.index) || args.length;
  const codes = tokens.flatMap((token) => (token.kind === 'positional' && token.index < end ? [token.value] : []));
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    const { rawName, value, inlineValue } = token;
    if (!Object.hasOwn(options, token.name)) {
      throw new UsageError(
        `'${name}' has no option '${rawName}'`,
        didYouMean(
          nearest(
            rawName,
            Object.keys(options).map((known) => `--${known}`),
          ),
        ),
      );
    }
    const takesValue = options[token.name].type === 'string';
    if (takesValue && (!value || (!inlineValue && value.startsWith('--'))))
      throw new UsageError(`'${rawName}' needs a value`);
    if (!takesValue && inlineValue) throw new UsageError(`'${rawName}' takes no value`);
  }
  const [fewest, most] = command.codes;
  if (!flags.help && fewest > 1 && codes.length !== fewest) throw new UsageError(`'${name}' takes ${command.usage}`);
  if (!flags.help && codes.length < fewest) throw new UsageError(`'${name}' needs a code, such as 'App_Main$'`);
  if (!flags.help && codes.length > most) {
    throw new UsageError(`'${name}' takes ${most ? 'one code' : 'no code'}, and '${codes[most]}' is one too many`);
  }
  return { codes, flags, rest: args.slice(end + 1) };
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

// A reader such as `head` may leave before the end.
process.stdout.on('error', (error) => {
  if (error.code !== 'EPIPE') throw error;
});

const argv = process.argv.slice(2);
const status = await dispatch(argv).catch((error) => {
  if (!(error instanceof Failure)) throw error;
  const misused = error instanceof UsageError;
  const help = misused && `See 'latelink ${Object.hasOwn(COMMANDS, argv[0]) ? `${argv[0]} ` : ''}--help'.`;
  const lines = [...error.message.split('\n'), error.hint, help].flatMap((line) =>
    line ? [printable(line.trim())] : [],
  );
  process.stderr.write(`${paintFor(process.stderr).red('error')} ${lines.join('\n  ')}\n`);
  return misused ? 2 : 1;
});
// The configuration may have opened something that would keep the process alive.
if (status !== undefined) process.stdout.write('', () => process.stderr.write('', () => process.exit(status)));
