import Container from 'latelink';
import { link } from 'latelink/testing';
import LegacyContainer from 'latelink/v1';
import { expect, test, vi } from 'vitest';
import configure from '../latelink.config.mjs';

vi.mock('../lib/clock.mjs', async (original) => ({ ...(await original()), now: () => 'a mocked time' }));
vi.mock('../src/Invoice.mjs', () => ({ default: () => ({ text: 'mocked invoice' }) }));
vi.mock('../src/Mailer/Smtp.mjs', () => ({ port: 25 }));
vi.mock('../src/Mailer/Log.mjs');
vi.mock('node:fs', () => ({ readFileSync: () => 'mocked file' }));
vi.mock('ms', () => ({ default: () => 'mocked package' }));

const container = () => new Container().use(configure);

test('a mock reaches what a module imports, a built-in and a package', async () => {
  const { now, fs, ms } = (await link(container(), 'App_Alarm$')).subject;
  expect([now(), fs.readFileSync(), ms()]).toEqual(['a mocked time', 'mocked file', 'mocked package']);
});

test('a mock stands for a linked module, with only the exports that it gives', async () => {
  expect(await container().get('App_Invoice$')).toEqual({ text: 'mocked invoice' });
  expect(await container().get('App_Mailer_Smtp__port')).toBe(25);
  await expect(container().get('App_Mailer_Smtp$')).rejects.toMatchObject({ code: 'E_NO_EXPORT' });
  expect(vi.isMockFunction(await container().get('App_Mailer__default'))).toBe(true);
});

test('a container of 1.x is reached too', async () => {
  const legacy = new LegacyContainer();
  legacy.getResolver().addNamespaceRoot('App_', `${import.meta.dirname}/../src`, 'mjs');
  expect(await legacy.get('App_Invoice$')).toEqual({ text: 'mocked invoice' });
});
