import { now } from '../lib/clock.mjs';

export const __deps__ = { default: { fs: 'node:fs/promises' } };
export const __link__ = { default: { init: 'open' } };

export default ({ fs }) => {
  let opened = false;
  // The promises of a built-in belong to another realm than Jest's tests.
  return { now, isOpen: () => opened, open: () => fs.stat('.').then(() => (opened = true)) };
};
