import { renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { bin, project } from '../../support/cli.mjs';
import { launch, writeTree } from '../../support/files.mjs';

const OUTCOME = /^watch (?:Reloaded|Restarting|.*Waiting for a change).*\n/m;

/** A module that tells of each step in its life. `says` is an expression, which may use `deps`. */
export const service = (name, deps = {}, { says = "''", top = '', build = '', start = '', stop = '' } = {}) => `${top}
export const __deps__ = { default: ${JSON.stringify(deps)} };
export const __link__ = { default: { start: 'start', stop: 'stop', dispose: 'close' } };
export default async (deps) => {
  ${build};
  const text = ${says};
  const log = (step) => console.log([step, '${name}', text].join(' ').trim());
  log('build');
  return { text, deps, async start() { ${start}; log('start'); }, async stop() { log('stop'); ${stop}; }, close: () => log('close') };
};`;

/** A module with no life of its own, whose `text` is given. */
export const holding = (text) => `export default () => ({ text: ${JSON.stringify(text)} });`;

/** An expression that answers each line of standard input with the value of another, which may use `line`. */
export const answering = (answer) => `
  globalThis.answer = async (line) => ${answer};
  globalThis.listening ??= process.stdin.on('data', (line) => globalThis.answer(String(line).trim()).then(
    (text) => console.log('answer', text), (error) => console.log('answer', error.code ?? error.message)))`;

/** Runs `latelink run 'App_Main$' --watch` on some files, or in a folder, until the test ends. */
export function watching(t, files, { flags = [], command = [process.execPath, bin], env, timeout = 60_000 } = {}) {
  const folder = typeof files === 'string' ? files : project(files);
  const { child, finished } = launch(command[0], [...command.slice(1), 'run', 'App_Main$', '--watch', ...flags], {
    cwd: folder,
    // NODE_OPTIONS may force requireImporter on the host, past the setting that `--watch` sets aside.
    env: { FORCE_COLOR: undefined, NODE_OPTIONS: undefined, ...env },
    timeout,
  });
  t.after(() => (child.kill(), finished));
  const unread = { stdout: '', stderr: '' };
  for (const stream of Object.keys(unread)) child[stream].on('data', (text) => (unread[stream] += text));

  /** Waits for a match, and takes the stream's text up to its end. */
  const read = (stream, pattern) =>
    new Promise((resolve, reject) => {
      const look = () => {
        const match = pattern.exec(unread[stream]);
        if (!match) return;
        child[stream].off('data', look);
        resolve(unread[stream].slice(0, match.index + match[0].length));
        unread[stream] = unread[stream].slice(match.index + match[0].length);
      };
      child[stream].on('data', look);
      look();
      finished.then(() => reject(new Error(`ended before ${pattern}:\n${unread.stdout}${unread.stderr}`)));
    });

  const app = {
    folder,
    child,
    finished,
    /** What the application has printed since the last call, up to a line that starts with `last`. */
    lines: async (last) => (await read('stdout', new RegExp(`^${last}.*\n`, 'm'))).trim().split('\n'),
    /** What the command has printed since the last call, up to the outcome of a change. */
    outcome: () => read('stderr', OUTCOME),
    /** Writes files, deletes those that are `null`, and gives the outcome. */
    save(changes) {
      // However busy the machine is, several files are one save.
      const pauses = Object.keys(changes).length > 1 && process.platform !== 'win32';
      if (pauses) child.kill('SIGSTOP');
      for (const [path, text] of Object.entries(changes)) {
        if (text === null) rmSync(join(folder, path), { recursive: true });
        else writeTree({ [path]: text }, folder);
      }
      if (pauses) child.kill('SIGCONT');
      return app.outcome();
    },
    move: (from, to) => renameSync(join(folder, from), join(folder, to)),
    /** Puts a question to an application that is `answering`. Gives all lines since the last call. */
    ask(line = '') {
      child.stdin.write(`${line}\n`);
      return app.lines('answer');
    },
    async end(signal = 'SIGTERM') {
      child.kill(signal);
      const { status } = await finished;
      return { status, lines: unread.stdout.split('\n').filter(Boolean), stderr: unread.stderr };
    },
  };
  return app;
}
