// Under `--watch` the application has a process of its own. This one watches the files, so that it outlives a crash.
import { fork } from 'node:child_process';
import { constants } from 'node:os';
import { join, resolve } from 'node:path';
import { CONFIG_FILES, findProject } from '../analysis/project/setup.mjs';
import { readEnvFiles } from '../run/env-file.mjs';
import { ignore, messageOf } from '../../core/seam/shared.mjs';
import { Reporter } from './reporter.mjs';
import { Watcher } from './watcher.mjs';

/** @import { ChildProcess } from 'node:child_process' */
/** @import { Fault, Launch, Result, ToApplication, ToSupervisor } from './types.js' */

const PROJECT_FILES = [...CONFIG_FILES, 'package.json', 'teqfw.json'];
/** As long as `run` gives a shutdown. */
const DEFAULT_TIMEOUT = 8000;
const WAITING = 'Waiting for a change';
/** What a process has beyond its own deadline, to say why it missed that, in milliseconds. */
const LAST_WORDS = 2000;
const MAX_TIMER = 2 ** 31 - 1;

export class Supervisor {
  /** @type {'booting' | 'idle' | 'reloading' | 'failing' | 'restarting' | 'down' | 'leaving'} */
  #state = 'down';
  /** @type {ChildProcess | undefined} */
  #child;
  /** @type {Set<string>} Changed, and not yet passed on. */
  #changed = new Set();
  #reload = { files: /** @type {string[]} */ ([]), since: 0 };
  /** @type {NodeJS.Timeout | undefined} */
  #deadline;
  #cwd = process.cwd();
  #launch;
  #envFiles;
  #restartFiles;
  #reporter;
  #watcher;

  /**
   * @param {Launch} launch
   * @param {string[]} envFiles
   */
  constructor(launch, envFiles) {
    this.#launch = launch;
    this.#envFiles = envFiles.map((file) => resolve(file));
    const project = findProject();
    this.#restartFiles = [...PROJECT_FILES.map((name) => join(project.folder, name)), ...this.#envFiles];
    this.#reporter = new Reporter(project, this.#cwd);
    this.#watcher = new Watcher(project.folder, (files) => this.#onChange(files));
  }

  start() {
    for (const signal of /** @type {const} */ (['SIGINT', 'SIGTERM'])) process.on(signal, () => this.#leave(signal));
    // `--inspect` is meant for the application, which needs the port.
    if (process.features.inspector) process.getBuiltinModule('node:inspector').close();
    this.#watchAnew();
    this.#spawn();
  }

  #watchAnew() {
    this.#changed.clear();
    this.#watcher.clear();
    for (const file of this.#restartFiles) this.#watcher.add(file);
  }

  #spawn() {
    this.#state = 'booting';
    const child = (this.#child = fork(new URL('application.mjs', import.meta.url), { cwd: this.#cwd }));
    child.on('message', (/** @type {any} */ message) => this.#onMessage(message.latelink));
    child.on('error', (error) => this.#reporter.error({ text: messageOf(error) }));
    // Unlike `exit`, it comes after the last message.
    child.on('close', (status, signal) => this.#onEnd(status, signal));
    this.#send({ launch: this.#launch });
  }

  #respawn() {
    this.#watchAnew();
    try {
      this.#launch.variables = [...readEnvFiles(this.#envFiles)];
    } catch (error) {
      this.#state = 'down';
      this.#reporter.error({ text: messageOf(error) });
      return this.#reporter.say(WAITING);
    }
    this.#spawn();
  }

  /** @param {ToApplication} message */
  #send(message) {
    this.#child?.send({ latelink: message }, ignore);
  }

  /**
   * @param {() => void} [action] What to do once the timeout has passed. It replaces the one before.
   * @param {number} [more] Milliseconds.
   */
  #setDeadline(action, more = 0) {
    clearTimeout(this.#deadline);
    const delay = Math.min((this.#launch.timeout ?? DEFAULT_TIMEOUT) + more, MAX_TIMER);
    this.#deadline = action && setTimeout(action, delay);
  }

  /** @param {string[]} files */
  #onChange(files) {
    if (this.#state === 'leaving' || this.#state === 'restarting') return;
    this.#reporter.dropExplanation();
    for (const file of files) this.#changed.add(file);
    if (
      this.#state === 'down' ||
      this.#state === 'failing' ||
      files.some((file) => this.#restartFiles.includes(file))
    ) {
      this.#restart(`${this.#reporter.names(files)} changed`);
    } else if (this.#state === 'idle') this.#passOn();
    else if (!this.#deadline) this.#setDeadline(() => this.#restart('the application is still starting'));
  }

  #passOn() {
    this.#state = this.#changed.size ? 'reloading' : 'idle';
    if (!this.#changed.size) return this.#setDeadline();
    this.#reload = { files: [...this.#changed], since: performance.now() };
    this.#changed.clear();
    this.#send({ changed: this.#reload.files });
    this.#setDeadline(() => this.#restart('the reload takes too long'));
  }

  /** @param {ToSupervisor} message */
  #onMessage(message) {
    if ('file' in message) return this.#watcher.add(message.file, message.stamp);
    if (this.#state !== 'booting' && this.#state !== 'reloading') return;
    if ('reloaded' in message) this.#onReloaded(message.reloaded);
    else if (message.booted.fault) this.#onBootFailure(message.booted.fault);
    else this.#passOn();
  }

  /** @param {Fault} fault */
  #onBootFailure(fault) {
    this.#state = 'failing';
    if (!this.#changed.size) this.#reporter.explain(fault, this.#launch.variables, WAITING);
  }

  /** @param {Result} result */
  #onReloaded({ fault, obstacle, touched, released = [], warnings = [] }) {
    const { files, since } = this.#reload;
    for (const warning of warnings) this.#reporter.warn(warning);
    if (obstacle) return this.#restart(obstacle);
    if (!fault) this.#reporter.reloaded(files, released, performance.now() - since);
    else if (!this.#changed.size) {
      const consequence = touched ? 'The old code runs again' : 'The old code keeps running';
      this.#reporter.explain(fault, this.#launch.variables, `${consequence}. ${WAITING}`);
    }
    this.#passOn();
  }

  /** @param {string} reason */
  #restart(reason) {
    this.#reporter.say(`Restarting: ${reason}`);
    if (!this.#child) return this.#respawn();
    if (this.#state !== 'failing') this.#stop('SIGTERM');
    this.#state = 'restarting';
  }

  /** @param {NodeJS.Signals} signal */
  #stop(signal) {
    this.#send({ signal });
    this.#setDeadline(() => this.#child?.kill('SIGKILL'), LAST_WORDS);
  }

  /** @param {NodeJS.Signals} signal */
  #leave(signal) {
    this.#reporter.dropExplanation();
    if (!this.#child) process.exit();
    // The application tells a second signal from an echo of the first.
    if (this.#state === 'leaving') this.#send({ signal });
    else if (this.#state !== 'restarting') this.#stop(signal);
    this.#state = 'leaving';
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
    if (state === 'leaving') process.exit(signal ? 128 + constants.signals[signal] : status);
    if (state === 'restarting') this.#respawn();
    // The cause may be something that the old code left behind, which a new process does not have.
    else if (state === 'reloading') this.#restart('the application ended during the reload');
    else if (this.#changed.size) this.#restart(`${this.#reporter.names([...this.#changed])} changed`);
    else if (state !== 'failing')
      this.#reporter.say(`The application ended with ${signal ?? `code ${status}`}. ${WAITING}`);
  }
}
