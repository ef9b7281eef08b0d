import { fork } from 'node:child_process';
import { counted, paintFor, printable } from '../report/terminal.mjs';
import { ignore } from '../../core/seam/shared.mjs';

/** @import { Project } from '../analysis/project/types.js' */
/** @import { Fault, Launch } from './types.js' */

/** Only running the code shows these. */
const UNSEEN_BY_CHECK = ['E_BUILD', 'E_START'];
const MAX_NAMES = 3;

/** @param {string[]} names */
const listed = (names) =>
  names.slice(0, MAX_NAMES).join(', ') + (names.length > MAX_NAMES ? ` and ${names.length - MAX_NAMES} more` : '');

/** All that `--watch` prints. It goes to standard error, which leaves standard output to the application. */
export class Reporter {
  /** @type {import('node:child_process').ChildProcess | undefined} */
  #checking;
  #paint = paintFor(process.stderr);
  #show;
  #cwd;

  /**
   * @param {Project} project
   * @param {string} cwd Where the command was typed.
   */
  constructor({ show }, cwd) {
    this.#show = show;
    this.#cwd = cwd;
  }

  /**
   * @param {string} label
   * @param {string} text
   */
  #print(label, text) {
    const lines = text.split('\n').flatMap((line) => (line.trim() ? [printable(line.trim())] : []));
    process.stderr.write(`${label} ${lines.join('\n  ')}\n`);
  }

  /** @param {string} text */
  say(text) {
    this.#print(this.#paint.cyan('watch'), text);
  }

  /** @param {string} text */
  warn(text) {
    this.#print(this.#paint.yellow('warning'), text);
  }

  /** @param {{ text: string, hint?: string }} fault */
  error({ text, hint = '' }) {
    this.#print(this.#paint.red('error'), `${text}\n${hint}`);
  }

  /** @param {string[]} files */
  names(files) {
    return listed(files.map(this.#show));
  }

  /**
   * @param {string[]} files
   * @param {string[]} released
   * @param {number} duration
   */
  reloaded(files, released, duration) {
    const replaced = released.length ? `; replaced ${counted(released.length, 'object')}: ${listed(released)}` : '';
    this.say(`Reloaded ${this.names(files)} in ${Math.ceil(duration)} ms${replaced}`);
  }

  /**
   * Prints a fault as `check` would, or as `run` would where `check` does not see it; then what follows from it.
   * @param {Fault} fault
   * @param {Launch['variables']} variables
   * @param {string} consequence
   */
  explain(fault, variables, consequence) {
    /** @param {{ text: string, codes: string[] }} [checked] */
    const finish = (checked) => {
      this.#checking = undefined;
      if (checked) process.stderr.write(checked.text);
      if (!checked?.codes.includes(String(fault.code))) this.error(fault);
      this.say(consequence);
    };
    this.dropExplanation();
    if (!fault.code || UNSEEN_BY_CHECK.includes(fault.code)) return finish();
    const checking = fork(new URL('explain.mjs', import.meta.url), {
      cwd: this.#cwd,
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    });
    this.#checking = checking;
    checking.on(
      'message',
      (/** @type {any} */ answer) => this.#checking === checking && answer?.latelink && finish(answer.latelink),
    );
    checking.on('error', ignore).on('close', () => this.#checking === checking && finish());
    checking.send({ codes: fault.codes, variables, isTTY: Boolean(process.stderr.isTTY) }, ignore);
  }

  /** A newer save makes the explanation that is under way untrue. */
  dropExplanation() {
    this.#checking?.kill('SIGKILL');
    this.#checking = undefined;
  }
}
