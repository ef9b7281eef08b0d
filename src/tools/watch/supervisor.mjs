// Under `--watch` the application has a process of its own. The supervisor watches the files, so that it outlives a
// crash, and decides what each change leads to:
//
// 1. A change to a file that a process reads only once, such as a package.json, restarts the application.
// 2. Any other change to what the application has loaded or looked for is passed on to it, and it tries a reload
//    (session.mjs). If it cannot be sure that a reload would be right, it names an obstacle, and is restarted.
// 3. After a failure of either kind, a change to any file of the project prompts a new try (lookout.mjs).
import { basename } from 'node:path';
import { messageOf } from '../../core/seam/shared.mjs';
import { DEFAULT_TIMEOUT, MAX_TIMER } from '../../node/run.mjs';
import { readEnvFiles } from '../run/env-file.mjs';
import { isPipe } from '../run/pipes.mjs';
import { startChild } from './child.mjs';
import { Lookout } from './lookout.mjs';
import { isInstalled, isScript } from './paths.mjs';
import { Reporter } from './reporter.mjs';
import { FORWARDED_SIGNALS, statusAfter } from './signals.mjs';
import { isListing } from './stamp.mjs';
import { Watchlist } from './watchlist.mjs';

/** @import { Project } from '../analysis/project/types.js' */
/** @import { Boot, Fault, Result, ToSupervisor } from './types.js' */

const WAITING = 'Waiting for a change';
/** How long a process has beyond its own deadline, to say why it missed that, in milliseconds. */
const LAST_WORDS = 2000;

export class Supervisor {
  /** @type {'booting' | 'idle' | 'reloading' | 'failing' | 'restarting' | 'down' | 'leaving'} */
  #state = 'down';
  /** @type {import('./child.mjs').Child | undefined} */
  #child;
  /** @type {Set<string>} The files that have changed, and have not been passed on yet. */
  #changed = new Set();
  /** When the application's process was started, by `Date.now()`. */
  #spawnedAt = 0;
  /** The latest boot or reload. */
  #try = { files: /** @type {string[]} */ ([]), since: 0, result: /** @type {Result} */ ({}) };
  /** Until this time, the end of the application is taken for its answer to a signal. */
  #signalledUntil = 0;
  /** @type {NodeJS.Timeout | undefined} */
  #deadline;
  #timeout;
  #boot;
  #envFiles;
  #reporter;
  #watchlist;
  #lookout;

  /**
   * @param {Boot} boot
   * @param {Project} project
   * @param {string[]} envFiles Absolute paths.
   */
  constructor(boot, project, envFiles) {
    this.#boot = boot;
    this.#timeout = boot.launch.timeout ?? DEFAULT_TIMEOUT;
    this.#envFiles = envFiles;
    this.#reporter = new Reporter(project, boot);
    const onDisk = envFiles.filter((file) => !isPipe(file));
    this.#watchlist = new Watchlist(project.folder, onDisk, (files) => this.#onChange(files));
    this.#lookout = new Lookout(project.folder, this.#watchlist, (files) => this.#onPossibleMend(files));
  }

  start() {
    for (const signal of FORWARDED_SIGNALS) process.on(signal, () => this.#onSignal(signal));
    // `--inspect` is meant for the application, which needs the port.
    if (process.features.inspector) process.getBuiltinModule('node:inspector').close();
    this.#watchlist.reset();
    this.#spawn();
  }

  /** @param {string[]} files What the try is for. A boot has none. */
  #beginTry(files) {
    this.#lookout.stop();
    this.#changed.clear();
    this.#try = { files, since: Date.now(), result: {} };
  }

  #spawn() {
    this.#state = 'booting';
    this.#beginTry([]);
    this.#spawnedAt = this.#try.since;
    this.#child = startChild(this.#boot, {
      onMessage: (message) => this.#onMessage(message),
      onError: (error) => this.#reporter.error({ text: messageOf(error) }),
      onEnd: (status, signal) => this.#onEnd(status, signal),
    });
  }

  #respawn() {
    this.#watchlist.reset();
    try {
      this.#boot.variables = [...readEnvFiles(this.#envFiles)];
    } catch (error) {
      this.#state = 'down';
      this.#beginTry([]);
      return this.#waitForMend(WAITING, { text: messageOf(error), codes: [] });
    }
    this.#spawn();
  }

  /**
   * @param {() => void} [action] What to do once the timeout has passed. It replaces the one before.
   * @param {number} [more] Milliseconds.
   */
  #setDeadline(action, more = 0) {
    clearTimeout(this.#deadline);
    this.#deadline = action && setTimeout(action, Math.min(this.#timeout + more, MAX_TIMER));
  }

  /**
   * @param {string[]} files
   * @param {boolean} [needsRestart]
   */
  #onChange(files, needsRestart = files.some((file) => this.#watchlist.needsRestart(file))) {
    if (this.#state === 'leaving' || this.#state === 'restarting') return;
    this.#reporter.dropExplanation();
    for (const file of files) this.#changed.add(file);
    if (needsRestart || this.#state === 'down' || this.#state === 'failing') {
      this.#restart(`${this.#reporter.names(files)} changed`);
    } else if (this.#state === 'idle') this.#passOn();
    else if (!this.#deadline) this.#setDeadline(() => this.#restart('the application is still starting'));
  }

  /** @param {string[]} files They have changed since a failure, and the application has not loaded them. */
  #onPossibleMend(files) {
    /**
     * Whether an object that a reload would keep may have read a file. What the application writes is not its input.
     * @param {string} file
     */
    const isInput = (file) => !isScript(file) && !this.#lookout.wasWrittenSince(this.#spawnedAt, file);
    /** @param {string} file */
    const isSetting = (file) => isInstalled(file) || /^(?:package|tsconfig)\.json$/.test(basename(file));
    const needsRestart = files.some(isSetting) || (Boolean(this.#try.result.touched) && files.some(isInput));
    if (this.#state === 'idle' && !needsRestart)
      this.#reporter.say(`Trying again: ${this.#reporter.names(files)} changed`);
    this.#onChange(files, needsRestart);
  }

  #passOn() {
    this.#state = this.#changed.size ? 'reloading' : 'idle';
    if (!this.#changed.size) return this.#setDeadline();
    this.#beginTry([...this.#changed]);
    this.#child?.send({ changed: this.#try.files });
    this.#setDeadline(() => this.#restart('the reload takes too long'));
  }

  /** @param {ToSupervisor} message */
  #onMessage(message) {
    if (!('booted' in message || 'reloaded' in message)) return this.#watchlist.add(message);
    if (this.#state !== 'booting' && this.#state !== 'reloading') return;
    const result = (this.#try.result = 'booted' in message ? message.booted : message.reloaded);
    if (!result.fault) this.#lookout.reset();
    if ('reloaded' in message) this.#onReloaded(message.reloaded);
    else if (!result.fault) this.#passOn();
    else {
      // The fault is printed once the process has ended, and can write no more files.
      this.#state = 'failing';
      this.#setDeadline(() => this.#child?.kill());
    }
  }

  /** @param {Result} result */
  #onReloaded({ fault, obstacle, touched, released = [], warnings = [] }) {
    const { files, since } = this.#try;
    for (const warning of warnings) this.#reporter.warn(warning);
    if (obstacle) return this.#restart(obstacle);
    if (!fault) {
      if (touched || !files.every(isListing)) this.#reporter.reloaded(files, released, Date.now() - since);
    } else if (!this.#changed.size) {
      this.#waitForMend(`The old code ${touched ? 'runs again' : 'keeps running'}. ${WAITING}`, fault);
    }
    this.#passOn();
  }

  /**
   * @param {string} lastLine
   * @param {Fault} [fault]
   * @param {boolean} [wasLoading] Whether the application failed before it had booted or reloaded.
   */
  #waitForMend(lastLine, fault, wasLoading = true) {
    this.#lookout.start(this.#try.since, wasLoading);
    this.#reporter.explain(fault, () => {
      this.#reporter.say(lastLine);
      this.#lookout.reported();
    });
  }

  /** @param {string} reason */
  #restart(reason) {
    this.#lookout.stop();
    this.#reporter.say(`Restarting: ${reason}`);
    if (!this.#child) return this.#respawn();
    if (this.#state !== 'failing') this.#child.send({ stop: true });
    this.#state = 'restarting';
    this.#setDeadline(() => this.#child?.kill(), LAST_WORDS);
  }

  /** @param {NodeJS.Signals} signal */
  #onSignal(signal) {
    const isEnding = this.#state === 'restarting' || this.#state === 'leaving';
    const asksToEnd = signal === 'SIGINT' || signal === 'SIGTERM';
    if (!this.#child) this.#exit(0);
    // A second signal would cut short the disposal that a restart has begun.
    if (!(asksToEnd && this.#state === 'restarting')) this.#child?.send({ signal });
    if (!asksToEnd) return void (this.#signalledUntil = Date.now() + this.#timeout);
    this.#reporter.dropExplanation();
    if (!isEnding) this.#setDeadline(() => this.#child?.kill(), LAST_WORDS);
    this.#state = 'leaving';
  }

  /** @param {number | null} status */
  #exit(status) {
    this.#reporter.dropExplanation();
    process.exit(status);
  }

  /**
   * @param {number | null} status
   * @param {NodeJS.Signals | null} signal
   */
  #onEnd(status, signal) {
    const state = this.#state;
    this.#child = undefined;
    this.#state = 'down';
    this.#setDeadline();
    this.#reporter.dropExplanation();
    if (state === 'restarting') this.#respawn();
    else if (state === 'leaving' || Date.now() < this.#signalledUntil)
      this.#exit(signal ? statusAfter(signal) : status);
    // The cause may be something that the old code left behind, which a new process does not have.
    else if (state === 'reloading') this.#restart('the application ended during the reload');
    else if (this.#changed.size) this.#restart(`${this.#reporter.names([...this.#changed])} changed`);
    else if (state === 'failing') this.#waitForMend(WAITING, this.#try.result.fault);
    else {
      const ended = `The application ended with ${signal ?? `code ${status}`}. ${WAITING}`;
      if (status === 0) this.#reporter.say(ended);
      else this.#waitForMend(ended, undefined, state === 'booting');
    }
  }
}
