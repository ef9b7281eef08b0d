import Container from 'latelink';
import * as preact from 'preact';
import { expect, test, vi } from 'vitest';
import configure from '../latelink.config.mjs';
import { Late } from '../lib/clock.mjs';
import { report } from '../report.mjs';
import * as alarm from '../src/Alarm.mjs';

test('the shop links', async () => {
  expect(await report(new Container().use(configure))).toEqual(JSON.parse(process.env.REPORT));
});

test('a linked module is the one that the test imports, and so are its imports and packages', async () => {
  const container = new Container().use(configure);
  expect(await container.get('App_Alarm__default')).toBe(alarm.default);
  const linked = await container.get('App_Alarm$');
  expect(linked.error).toBeInstanceOf(Late);
  expect(linked.preact.Component).toBe(preact.Component);
});

test('linking needs no timer', async ({ onTestFinished }) => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  expect(await new Container().use(configure).get('App_Mailer_Smtp$')).toEqual({ kind: 'smtp' });
});
