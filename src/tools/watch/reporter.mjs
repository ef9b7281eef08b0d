// Prints all that `--watch` says. It goes to standard error, which leaves standard output to the application.
import { fork } from 'node:child_process';
import { ignore } from '../../core/seam/shared.mjs';
import { counted, paintFor, printable } from '../report/terminal.mjs';
import { isListing } from './stamp.mjs';

/** @import { Project } from '../analysis/project/types.js' */
/** @import { Boot, Fault } from './types.js' */

/** Only running the code shows these. */
const UNSEEN_BY_CHECK = ['E_BUILD', 'E_START'];
const MAX_NAMES = 3;

/** @param {string[]} names */
const listed = (names) =>
  names.slice(0, MAX_NAMES).join(', ') + (names.length > MAX_NAMES ? ` and ${names.length - MAX_NAMES} more` : '');

export class Reporter {
  /** @type {import('node:child_process').ChildProcess | undefined} */
  #checking;
  #paint = paintFor(process.stderr);
  #show;
  #boot;

  /**
   * @param {Project} project
   * @param {Boot} boot
   */
  constructor({ show }, boot) {
    this.#show = show;
    this.#boot = boot;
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
    // A new or deleted file says more than the folder that it was in.
    const shown = files.every(isListing) ? files : files.filter((file) => !isListing(file));
    return listed(shown.map(this.#show));
  }

  /**
   * @param {string[]} files
   * @param {string[]} released
   * @param {number} duration
   */
  reloaded(files, released, duration) {
    const replaced = released.length ? `; replaced ${counted(released.length, 'object')}: ${listed(released)}` : '';
    this.say(`Reloaded ${this.names(files)} in ${Math.max(duration, 1)} ms${replaced}`);
  }

  /**
   * Prints a fault as `check` would, or as `run` would where `check` does not see it.
   * @param {Fault | undefined} fault
   * @param {() => void} onPrinted It is not called if the explanation is dropped.
   */
  explain(fault, onPrinted) {
    /** @param {{ text: string, codes: string[] }} [checked] */
    const finish = (checked) => {
      this.dropExplanation();
      if (checked) process.stderr.write(checked.text);
      if (fault && !checked?.codes.includes(String(fault.code))) this.error(fault);
      onPrinted();
    };
    this.dropExplanation();
    if (!fault?.code || UNSEEN_BY_CHECK.includes(fault.code)) return finish();
    const { typedIn, variables } = this.#boot;
    const checking = fork(new URL('explain.mjs', import.meta.url), {
      cwd: typedIn,
      // It must not wait for a debugger.
      execArgv: process.execArgv.filter((flag) => !/^--inspect(?:-brk|-wait)?(?:=|$)/.test(flag)),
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
