import { fork } from 'node:child_process';

/** @import { ResolvedConfig } from 'vite' */

/**
 * @typedef {object} Question
 * @property {string[]} codes
 * @property {import('vite').InlineConfig} vite What a configuration needs that only Vite can load.
 *
 * @typedef {import('../manifest/types.js').Contents & { watched: string[], warnings: string }} Survey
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
    });
    const vite = {
      root,
      mode,
      define: { ...define, 'import.meta.env': JSON.stringify(env) },
      resolve: { alias: alias.map(({ find, replacement }) => ({ find, replacement })) },
    };
    child.send({ codes, vite });
    child.on('message', (/** @type {{ survey: Survey, failure?: string }} */ answer) => {
      child.disconnect();
      if (answer.failure) reject(Object.assign(new Error(answer.failure), { stack: '' }));
      else resolve(answer.survey);
    });
    child.on('error', reject);
    child.on('exit', (status) => reject(new Error(`latelink's configuration ended the process with ${status}`)));
  });
