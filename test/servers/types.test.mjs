import { test } from 'node:test';
import { config, install, latelink, project } from '../support/cli.mjs';
import { assertCompiles, expecting, refused, strictest } from '../tools/types/compiler.mjs';

for (const [adapter, typings, request, response] of [
  ['fastify', 'fastify', 'FastifyRequest', 'FastifyReply'],
  ['express', '@types/express', 'Request', 'Response'],
]) {
  test(`with latelink/${adapter}, the request and the response have the framework's types`, async () => {
    const folder = project({
      'latelink.config.mjs': `import { http } from 'latelink/${adapter}';\n${config('.use(http)')}`,
      'tsconfig.json': strictest({ skipLibCheck: true, types: ['node'] }),
      'src/Caller.mjs': `export const __deps__ = { request: 'Http_Request$' };
        export const __link__ = { default: { scoped: true } };
        /** @param {import('latelink').DepsOf<'App_Caller'>} deps */
        export default ({ request }) => { ${refused('request.heders')} return request.headers.host; };`,
      'expected.mts': `${expecting(
        { Http_Request$: request, Http_Response$: response, 'optional:Http_Request$': `${request} | undefined` },
        `import Container from 'latelink'; import type { ${request}, ${response} } from '${adapter}';`,
      )}
        // A test may still give a part of a request.
        new Container().createScope({ Http_Request$: { headers: {} } });`,
    });
    for (const name of new Set([adapter, typings, '@types/node'])) install(folder, name);
    await latelink(folder, 'types');
    await assertCompiles(folder);
  });
}
