// The warning for a library's object, on real libraries. No client here opens a connection.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { install, project } from '../../test/support/cli.mjs';
import { containerOf, mended, problemsOf } from '../../test/tools/check/support.mjs';

/** For each library: a module that returns its object, and a use of that object. */
const LIBRARIES = {
  zod: [
    "import { z } from 'zod';\nexport default () => z.object({ id: z.number() }).strict();",
    (schema) => schema.parse({ id: 1 }),
  ],
  ajv: [
    "import Ajv from 'ajv';\nexport default function () { const ajv = new Ajv(); ajv.addFormat('any', /./); return ajv; }",
    (ajv) => ajv.validate({ type: 'number' }, 'text'),
  ],
  rxjs: ["import * as rx from 'rxjs';\nexport default () => new rx.BehaviorSubject(0);", (subject) => subject.next(1)],
  '@aws-sdk/client-s3': [
    `export const __deps__ = ['npm:@aws-sdk/client-s3'];
    const requestHandler = { handle: async () => ({ response: { statusCode: 200, headers: {} } }) };
    const credentials = { accessKeyId: 'id', secretAccessKey: 'secret' };
    export default (aws) => new aws.S3({ region: 'here', defaultsMode: 'standard', endpoint: 'http://127.0.0.1', credentials, requestHandler });`,
    (s3) => s3.headBucket({ Bucket: 'files' }),
  ],
  'proxied-client': [
    "import { Client } from 'proxied-client';\nexport default () => new Client();",
    (client) => client.user.count(),
  ],
  pino: ["import pino from 'pino';\nexport default () => pino({}, { write() {} });", (log) => (log.level = 'warn')],
  pg: ["import pg from 'pg';\nexport default () => new pg.Pool();", (pool) => pool.end()],
};

/** The container leaves these alone, as a proxy or an emitter. No source shows that, so they get the warning too. */
const LEFT_ALONE = ['proxied-client', 'pino', 'pg'];

/** Like Prisma's client, it is a proxy that its constructor returns, and it keeps each model when first asked for it. */
const PROXIED = {
  'node_modules/proxied-client/package.json': { exports: './index.mjs' },
  'node_modules/proxied-client/index.mjs': `export class Client {
    constructor() { return new Proxy(this, { get: (self, name) => (name === 'user' ? (self.user ??= { count: () => 0 }) : self[name]) }); }
  }`,
};

function projectWith(library, source) {
  const folder = project({ ...PROXIED, 'src/Made.mjs': source });
  if (library.startsWith('@aws')) install(folder, library, join(import.meta.dirname, 'node_modules', library));
  else if (library !== 'proxied-client') install(folder, library);
  return folder;
}

for (const [library, [source, use]] of Object.entries(LIBRARIES)) {
  const useIn = async (folder) => use(await (await containerOf(folder)).get('App_Made$'));

  test(`an object from ${library} is warned of, and works after the fix`, async () => {
    const folder = projectWith(library, source);
    const problems = await problemsOf(folder);
    assert.deepEqual(
      problems.map(({ code, message }) => [code, message.includes(`from '${library}'`)]),
      [['W_FROZEN', true]],
    );
    if (LEFT_ALONE.includes(library)) await useIn(folder);
    else await assert.rejects(useIn(folder), TypeError);

    const fixed = projectWith(library, mended(problems[0]));
    assert.deepEqual(await problemsOf(fixed), []);
    await useIn(fixed);
  });
}

test("a subclass of a library's class is warned of too", async () => {
  const folder = projectWith('ajv', "import Ajv from 'ajv';\nexport default class extends Ajv {}");
  const [problem] = await problemsOf(folder);
  assert.match(problem.message, /from 'ajv'/);
  const validate = async (where) => (await (await containerOf(where)).get('App_Made$')).validate({ type: 'number' }, 1);
  await assert.rejects(validate(folder), TypeError);
  assert.equal(await validate(projectWith('ajv', mended(problem))), true);
});
