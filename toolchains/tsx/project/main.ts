import Container from 'latelink';
import { Money } from '@lib/money';
import configure from './latelink.config.mjs';
import { report } from './report.mjs';

const container = new Container()
  .use(configure)
  .addNamespaceRoot('Typed_', './typed', '.ts', { base: import.meta.url });
const till = await container.get('Typed_Till$');
const oneInstance = [till.float instanceof Money, till.deps.money.Money === Money];
console.log(JSON.stringify({ ...(await report(container)), oneInstance }));
