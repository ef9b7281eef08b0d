// The tests that `npm test` runs in Chromium, in Safari's engine.
process.env.LATELINK_BROWSER = 'webkit';
await import('../../test/hosts/browser/page.test.mjs');
