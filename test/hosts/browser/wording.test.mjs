import assert from 'node:assert/strict';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import Container from '../../../src/index.mjs';
import { writeTree } from '../../support/files.mjs';

const outcomeOf = (app, code) =>
  app.get(`optional:${code}`).then(
    (it) => it ?? 'absent',
    (error) => error.code,
  );

test("a bare name that no import map covers is absent in each engine's words, and a name inside the module is not", async () => {
  for (const words of [
    (name) => `Failed to resolve module specifier '${name}'`,
    (name) => `The specifier “${name}” was a bare specifier, but was not remapped to anything.`,
    (name) => `Module name, '${name}' does not resolve to a valid URL.`,
    (name) => `Module specifier, '${name}' does not start with "/", "./", or "../".`,
  ]) {
    const failingOn = (name) => new Container().setImporter(() => Promise.reject(new TypeError(words(name))));
    assert.equal(await outcomeOf(failingOn('kit'), 'npm:kit'), 'absent');
    assert.equal(await outcomeOf(failingOn('kit-part'), 'npm:kit'), 'E_LOAD');
  }
});

test('on Node the portable build tells an absent file or package from a broken one', async () => {
  const root = pathToFileURL(writeTree({ 'Needy.mjs': "import 'left-out';", 'Deep.mjs': "import './gone.mjs';" }));
  const outcomes = [];
  for (const code of ['npm:left-out', 'npm:@left/out/part', 'App_Gone', 'App_Needy', 'App_Deep'])
    outcomes.push(await outcomeOf(new Container().addNamespaceRoot('App_', root, '.mjs'), code));
  assert.deepEqual(outcomes, ['absent', 'absent', 'absent', 'E_LOAD', 'E_LOAD']);
});
