import assert from 'node:assert/strict';
import { Container, LinkError } from './subject.mjs';

const BASE = 'https://app.invalid/';

/**
 * A container over modules given as objects, for tests that decide when and whether each arrives.
 * A module may also be a function, which is called at its import. `imported` lists the requests.
 */
export function memoryApp(modules) {
  const imported = [];
  const container = new Container().addNamespaceRoot('App_', BASE, '').setImporter(async (url) => {
    if (!url.startsWith(BASE)) return import(url);
    const name = `App_${url.slice(BASE.length).replaceAll('/', '_')}`;
    imported.push(name);
    const module = modules[name];
    if (!module) throw Object.assign(new Error(`no ${name}`), { code: 'ERR_MODULE_NOT_FOUND', url });
    return typeof module === 'function' ? module() : module;
  });
  return Object.assign(container, { imported });
}

/** A module whose default export keeps its dependencies as its own properties. */
export const holder = (deps = {}, link) => ({
  __deps__: deps,
  ...(link && { __link__: { default: link } }),
  default: class {
    constructor(injected) {
      Object.assign(this, injected);
    }
  },
});

/** A module whose default export is `make`. */
export const factory = (make, deps = {}, link) => ({ ...holder(deps, link), default: make });

/** A module that writes `init Name`, `start Name` and `close Name` to `log`. `hooks` run after each entry. */
export const resource = (log, name, deps = {}, { scoped, ...hooks } = {}) =>
  factory(
    (injected) => {
      const self = { ...injected };
      for (const phase of ['init', 'start', 'close']) {
        self[phase] = () => {
          log.push(`${phase} ${name}`);
          return hooks[phase]?.(self);
        };
      }
      return self;
    },
    deps,
    { init: 'init', start: 'start', dispose: 'close', scoped },
  );

/** The names that went through one phase of `resource`, in order. */
export const phase = (log, name) =>
  log.filter((entry) => entry.startsWith(`${name} `)).map((entry) => entry.slice(name.length + 1));

/** A promise with its controls. */
export function gate() {
  const controls = {};
  controls.opened = new Promise((open, fail) => Object.assign(controls, { open, fail }));
  return controls;
}

export const turn = () => new Promise((resolve) => setImmediate(resolve));

export const boom = () => {
  throw new Error('boom');
};

/** Asserts that a promise or a call fails with this kind of LinkError, and gives the error. */
export async function failure(action, code, message) {
  let error;
  try {
    await (typeof action === 'function' ? action() : action);
  } catch (thrown) {
    error = thrown;
  }
  assert.ok(error instanceof LinkError, `expected ${code}, got ${error?.stack ?? 'no error'}`);
  assert.equal(error.code, code, error.message);
  if (message) assert.match(error.message, message);
  return error;
}
