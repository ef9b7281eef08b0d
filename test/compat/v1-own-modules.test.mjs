import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import Container from 'latelink/v1';
import Original from 'teqfw-di-1';

const ORIGINAL_SOURCE = fileURLToPath(new URL('../src', import.meta.resolve('teqfw-di-1')));

/** Runs `observe` on 1.2.0 with its real files, and on latelink with a root that leads to none. */
async function assertAlike(observe) {
  for (const prefix of ['TeqFw_Di_', 'Di_']) {
    const answers = [];
    for (const [container, folder] of [
      [new Container(), '/app/node_modules/@teqfw/di/src'],
      [new Original(), ORIGINAL_SOURCE],
    ]) {
      container.getResolver().addNamespaceRoot(prefix, folder, 'js');
      answers.push(await observe((code) => container.get(prefix + code)));
    }
    assert.deepEqual(...answers);
  }
}

test("the library's constants and DepId link as in 1.2.0", () =>
  assertAlike(async (get) => {
    const { isClass, ...constants } = await get('Defs$');
    const DepId = await get('DepId.default');
    const kinds = [class {}, function () {}, () => {}].map((fn) => Boolean(isClass(fn)));
    return { constants, kinds, blank: { ...new DepId() }, built: (await get('DepId$$')) instanceof DepId };
  }));

test("the library's parser and chains link as in 1.2.0", () =>
  assertAlike(async (get) => {
    const [parser, chunk] = [await get('Container_Parser$'), await get('Container_A_Parser_Chunk_Def$')];
    parser.addChunk({ canParse: (code) => code === 'log', parse: () => chunk.parse('App_Log.make$$(trace)') });
    const [pre, post] = [await get('Container_PreProcessor$'), await get('Container_PostProcessor$')];
    pre.addChunk({ modify: (id) => ({ ...id, moduleName: 'App_File' }) });
    post.addChunk({ modify: async (value) => value + 1 });
    return [pre.modify(parser.parse('log'), []), await post.modify(1), chunk.canParse('App_X$')];
  }));

test("the library's interfaces have the methods of 1.2.0", () =>
  assertAlike(async (get) => {
    const parts = ['Parser', 'PreProcessor', 'PostProcessor'].flatMap((name) => [name, `${name}_Chunk`]);
    const methods = [];
    for (const name of [...parts, 'Resolver']) {
      const Interface = await get(`Api_Container_${name}.default`);
      methods.push(Object.getOwnPropertyNames(Interface.prototype).map((key) => [key, typeof new Interface()[key]]));
    }
    return methods;
  }));
