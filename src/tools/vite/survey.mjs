// Asks surveyor.mjs which modules the project has, and what they need.
import { fork } from 'node:child_process';

/** @import { ResolvedConfig } from './vite.js' */

/**
 * @typedef {object} Question
 * @property {string[]} codes
 * @property {import('./vite.js').InlineConfig} vite What a configuration needs that only Vite can load.
 *
 * @typedef {import('../manifest/types.js').Contents & { watched: string[], warning: string }} Survey
 */

/**
 * Reads the project in a process of its own: that runs the configuration, which moves the working directory, may hold
 * handles open, and could not be imported a second time here.
 * @param {ResolvedConfig} config
 * @param {readonly string[]} [codes]
 * @returns {Promise<Survey>}
 */
export const survey = ({ root, mode, env, define, resolve: { alias } }, codes = []) =>
  new Promise((resolve, reject) => {
    const child = fork(new URL('./surveyor.mjs', import.meta.url), {
      cwd: root,
      execArgv: [],
      serialization: 'advanced',
      // Standard input is for Vite's own shortcuts.
      stdio: ['ignore', 'inherit', 'inherit', 'ipc'],
    });
    const vite = {
      root,
      mode,
      // Vite reads a value that is no string as JSON, and a function could not be sent.
      define: { ...JSON.parse(JSON.stringify(define ?? {})), 'import.meta.env': JSON.stringify(env) },
      resolve: { alias: alias.map(({ find, replacement }) => ({ find, replacement })) },
    };
    child.send({ codes, vite });
    child.on('message', (/** @type {{ survey: Survey, failure?: string }} */ answer) => {
      if (answer.failure) reject(Object.assign(new Error(answer.failure), { stack: '' }));
      else resolve(answer.survey);
    });
    child.on('error', reject);
    // Unlike `exit`, `close` comes after the last message.
    child.on('close', (status, signal) => {
      const fate = status === 0 ? 'never finished, or ended the process' : `ended the process with ${status ?? signal}`;
      reject(new Error(`latelink's configuration ${fate}`));
    });
  });
