// Notices when the application runs one of its own files in another thread or process, which no reload can reach.
import { subscribe } from 'node:diagnostics_channel';
import { syncBuiltinESMExports } from 'node:module';
import { basename, resolve } from 'node:path';
import threads from 'node:worker_threads';
import { ENTRY_FILE } from '../run/entry-file.mjs';
import { isInstalled, isLinker, pathOf } from './paths.mjs';

/** @import { ChildProcess } from 'node:child_process' */

/** @param {(entry: string) => void} report Hears once of each path that may be such a file. */
export function onOffspring(report) {
  const seen = new Set();
  /** @param {string} name */
  const consider = (name) => {
    const path = pathOf(name) ?? resolve(name);
    if (seen.has(path)) return;
    seen.add(path);
    if (path === ENTRY_FILE || !(isInstalled(path) || isLinker(path))) report(path);
  };

  subscribe('child_process', (message) => {
    const child = /** @type {{ process: ChildProcess }} */ (message).process;
    // Node tells of the object before it has a command.
    process.nextTick(() => {
      const [command = '', ...args] = child.spawnargs ?? [];
      const isNode = command === process.execPath || /^node(?:\.exe)?$/.test(basename(command));
      if (isNode) args.filter((argument) => !argument.startsWith('-')).forEach(consider);
    });
  });

  // Node's own event for a new thread does not say which file it runs.
  threads.Worker = new Proxy(threads.Worker, {
    construct(Worker, args, subclass) {
      if (!args[1]?.eval) consider(String(args[0]));
      return Reflect.construct(Worker, args, subclass);
    },
  });
  syncBuiltinESMExports();
}
