// @vitest-environment jsdom
import Container from 'latelink';
import { render } from 'preact';
import { expect, test } from 'vitest';
import configure from '../latelink.config.mjs';
import { report } from '../report.mjs';

test('the shop links under jsdom', async () => {
  expect(await report(new Container().use(configure))).toEqual(JSON.parse(process.env.REPORT!));
});

test('a component in TypeScript and JSX links, from a root that is given as a URL', async () => {
  const container = new Container().use(configure).addNamespaceRoot('Ui_', new URL('../ui/', import.meta.url), '.tsx');
  const Price = await container.get('Ui_Price$');
  render(<Price amount={4} />, document.body);
  expect(document.body.textContent).toBe('Tea shop: €4');
});
