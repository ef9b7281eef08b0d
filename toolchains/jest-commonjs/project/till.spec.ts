import { Container, LinkError } from 'latelink';
import { currentScope, runInScope } from 'latelink/node';
import { link } from 'latelink/testing';
import Till from './src/Till';

jest.mock('./src/rules/Half', () => ({
  __esModule: true,
  default: class {
    apply = (cents: number) => cents - 1;
  },
}));
jest.mock('ms', () => () => 'mocked');

const app = () => new Container().addNamespaceRoot('App_', `${__dirname}/src`, '.ts');

test('a linked module is the imported one, and jest.mock reaches modules and packages', async () => {
  const till = await app().get('App_Till$');
  expect(till).toBeInstanceOf(Till);
  expect([till.total('tea').cents, till.printer]).toEqual([299, undefined]);
  expect((await app().get('npm:ms$'))(1)).toBe('mocked');
});

test('link replaces a built-in with a spy', async () => {
  const hostname = jest.fn(() => 'corner shop');
  const { subject } = await link(app(), 'App_Till$', { 'node:os': { hostname } });
  expect(subject.prices.shop()).toBe('corner shop');
  expect(hostname).toHaveBeenCalledTimes(1);
});

test('a missing module is a LinkError', async () => {
  const error = await app()
    .get('App_Til$')
    .catch((thrown) => thrown);
  expect(error).toBeInstanceOf(LinkError);
  expect(error).toMatchObject({ code: 'E_NOT_FOUND', hint: expect.stringContaining('App_Till') });
});

test('the other entries load, and share the container', async () => {
  const scope = app().createScope();
  expect(runInScope(scope, currentScope)).toBe(scope);
  for (const entry of ['wrappers', 'fastify', 'v1']) expect(Object.keys(require(`latelink/${entry}`))).not.toEqual([]);
  const router = await require('latelink/express').default({ container: app(), controllers: [] });
  expect(typeof router).toBe('function');
});
