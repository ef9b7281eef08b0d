import { serve } from '../../test/support/browser.mjs';
import { writeTree } from '../../test/support/files.mjs';

/** Opens a page. Gives the report that it logs, the requests that failed, and how often it was loaded. */
export async function reportAt(page, origin) {
  const responses = [];
  page.on('response', (response) => responses.push(response));
  const logged = new Promise((resolve, reject) => {
    page.on('console', (message) => message.type() === 'log' && resolve(message.text())).on('pageerror', reject);
    setTimeout(reject, 30_000, new Error('The page logged nothing')).unref();
  });
  const [text] = await Promise.all([logged, page.goto(origin)]);
  return {
    report: JSON.parse(text),
    missing: responses.filter((response) => response.status() >= 400).map((response) => response.url()),
    loads: responses.filter((response) => response.request().isNavigationRequest()).length,
  };
}

/** The same for a page that holds only one script of a folder. */
export async function reportInPage(page, t, folder, scriptTag) {
  writeTree({ 'index.html': `<!doctype html><link rel="icon" href="data:,">${scriptTag}` }, folder);
  return reportAt(page, await serve(t, folder));
}
