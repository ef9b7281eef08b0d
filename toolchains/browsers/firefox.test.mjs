// The tests that `npm test` runs in Chromium.
process.env.LATELINK_BROWSER = 'firefox';
await import('../../test/hosts/browser/page.test.mjs');
