import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { checkout, launch } from '../../test/support/files.mjs';

// `npm test` runs these with the newest compiler.
const SUITES = ['typed-codes', 'types-file', 'parameters'].map((name) => `test/tools/types/${name}.test.mjs`);
/** The tests that only run the command line would show nothing new. */
const WITH_COMPILER =
  '--test-name-pattern=Provided|every prefix|may be any part|jsconfig|the compiler|no declaration|another type';

for (const name of ['typescript-lowest', 'typescript-5']) {
  test(`the declarations and the generated file hold under ${name}`, async () => {
    const env = { LATELINK_TSC: fileURLToPath(new URL(`node_modules/${name}/bin/tsc`, import.meta.url)) };
    const { status, stdout } = await launch(process.execPath, ['--test', WITH_COMPILER, ...SUITES], {
      cwd: checkout,
      env,
    }).finished;
    assert.equal(status, 0, stdout);
    assert.match(stdout, /pass [1-9]/);
  });
}
