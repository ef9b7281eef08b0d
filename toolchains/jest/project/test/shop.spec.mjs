import { readFile } from 'node:fs/promises';
import { expect, jest, test } from '@jest/globals';
import Container from 'latelink';
import configure from '../latelink.config.mjs';
import { report } from '../report.mjs';
import * as invoice from '../src/Invoice.mjs';

jest.unstable_mockModule('../lib/clock.mjs', () => ({ now: () => 'a mocked time' }));
jest.unstable_mockModule('../src/Mailer/Smtp.mjs', () => ({ default: () => ({ kind: 'mocked' }) }));

const container = () => new Container().use(configure);

test('the shop links', async () => {
  expect(await report(container())).toEqual(JSON.parse(process.env.REPORT));
});

test('a linked module is the one that the test imports, or its mock', async () => {
  expect(await container().get('App_Invoice__default')).toBe(invoice.default);
  expect(await container().get('App_Mailer_Smtp$')).toEqual({ kind: 'mocked' });
  expect((await container().get('App_Alarm$')).now()).toBe('a mocked time');
});

test('promises from another realm are awaited', async () => {
  const reading = container().provide('App_Text$', { factory: () => readFile('data/Shop.json', 'utf8') });
  expect(await reading.get('App_Text$')).toContain('Tea shop');
  expect((await container().get('App_Alarm$')).isOpen()).toBe(true);
});
