// Watches the folders that the editor does not. Each has a watch of its own, since a recursive one would enter node_modules.
import { watch } from 'node:fs';
import { join } from 'node:path';
import { isWithin } from '../analysis/model/project-codes.mjs';
import { listTree } from '../analysis/mentions/sources.mjs';
import { statOf } from '../analysis/source/files.mjs';

export class Watcher {
  /** @type {Map<string, import('node:fs').FSWatcher>} */
  #watches = new Map();
  #onChange;

  /** @param {(path: string) => void} onChange */
  constructor(onChange) {
    this.#onChange = onChange;
  }

  /** @type {(top: string, roots?: string[]) => void} */
  add(top, roots) {
    for (const folder of listTree(top, roots).folders) {
      if (this.#watches.has(folder)) continue;
      try {
        const one = watch(folder, { persistent: false }, (event, name) => name && this.#heard(event, folder, name));
        this.#watches.set(
          folder,
          one.on('error', () => this.#drop(folder)),
        );
      } catch {
        // It has gone, or the system has no watch left. What the editor saves is still heard of.
      }
    }
  }

  /** @type {(event: string, folder: string, name: string) => void} */
  #heard(event, folder, name) {
    if (name.startsWith('.')) return;
    const path = join(folder, name);
    if (event === 'rename' && name !== 'node_modules') {
      if (this.#watches.has(path)) this.#drop(path);
      if (statOf(path)?.isDirectory()) this.add(path);
    }
    this.#onChange(path);
  }

  /** @param {string} top */
  #drop(top) {
    for (const [folder, one] of this.#watches) {
      if (!isWithin(folder, top)) continue;
      one.close();
      this.#watches.delete(folder);
    }
  }
}
