import assert from 'node:assert/strict';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { browserTest } from '../support/browser.mjs';
import { checkout, writeTree } from '../support/files.mjs';
import { latelink, needing, project } from './support.mjs';

/** Opens the page from disk. The test fails if it logs an error or requests anything. */
async function open(page, t, folder) {
  const out = join(writeTree({}), 'graph.html');
  await latelink(folder, 'graph', '--out', out);
  const noise = [];
  page.on('console', (message) => noise.push(message.text())).on('pageerror', (error) => noise.push(error.message));
  page.on('request', (request) => request.url() === pathToFileURL(out).href || noise.push(request.url()));
  t.after(() => assert.deepEqual(noise, []));
  await page.setViewportSize({ width: 1440, height: 860 });
  await page.goto(pathToFileURL(out).href);
}

const codes = (page, selector) =>
  page.locator(selector).evaluateAll((nodes) => nodes.map(({ dataset }) => dataset.id).sort());
const scaleOf = (page) => page.locator('#scene').evaluate((scene) => scene.getCTM().a);
const node = (page, code) => page.locator(`.node[data-id="${code}"]`);

/** Every box is inside the window, holds its text, and covers no other. */
async function assertLegible(page, leastScale) {
  const faults = await page.locator('.node').evaluateAll((nodes) => {
    const stage = document.getElementById('stage').getBoundingClientRect();
    const inside = (a, b) => a.left >= b.left && a.right <= b.right && a.top >= b.top && a.bottom <= b.bottom;
    const boxes = nodes.map((one) => one.querySelector('rect').getBoundingClientRect());
    return nodes
      .filter(
        (one, index) =>
          !inside(boxes[index], stage) ||
          one.querySelector('.name').getBoundingClientRect().width > boxes[index].width ||
          boxes
            .slice(0, index)
            .some(
              (other) =>
                Math.min(other.right, boxes[index].right) > Math.max(other.left, boxes[index].left) &&
                Math.min(other.bottom, boxes[index].bottom) > Math.max(other.top, boxes[index].top),
            ),
      )
      .map(({ dataset }) => dataset.id);
  });
  assert.deepEqual(faults, []);
  assert.ok((await scaleOf(page)) >= leastScale, `the scale is ${await scaleOf(page)}`);
}

browserTest('a click lights up what a code needs and who needs it', async (page, t) => {
  await open(page, t, join(checkout, 'examples/job-service'));
  await assertLegible(page, 1);
  const fill = (code) =>
    node(page, code)
      .locator('rect')
      .evaluate((rect) => getComputedStyle(rect).fill);
  assert.notEqual(await fill('App_Inbox$'), await fill('App_Job_Runner$'));

  await node(page, 'App_Store_Journal$').click();
  const related = [
    'App_Config$',
    'App_Env$',
    'App_Inbox$',
    'App_Job_Runner$',
    'App_Store_Journal$',
    'node:fs/promises',
    'node:path__resolve',
  ];
  assert.deepEqual(await codes(page, '.node:not(.dim)'), related);
  assert.deepEqual([await page.locator('.edge.needs').count(), await page.locator('.edge.needed').count()], [4, 2]);
  assert.match(await page.locator('#panel').innerText(), /src\/Store\/Journal.mjs[^]*2 directly, 4 in all/);

  await page.click('#isolate');
  assert.deepEqual(await codes(page, '.node'), related);
  await page.click('#panel [data-id="App_Inbox$"]');
  assert.deepEqual(await codes(page, '.node.selected'), ['App_Inbox$']);
  await page.keyboard.press('Escape');
  assert.deepEqual([await page.locator('.node:not(.dim)').count(), await page.isHidden('#panel')], [15, true]);
  await page.click('#folders');
  await assertLegible(page, 1);
});

browserTest('five hundred modules fit the window, and can be searched, zoomed and dragged', async (page, t) => {
  const name = (index) => `Area${Math.floor(Math.sqrt(index))}_Service${index}`;
  await open(
    page,
    t,
    project(
      Object.fromEntries(
        Array.from({ length: 500 }, (_, index) => {
          const needs = [2 * index + 1, 2 * index + 2]
            .filter((next) => next < 500)
            .map((next) => [`d${next}`, `App_${name(next)}$`]);
          return [`src/${name(index).replace('_', '/')}.mjs`, needing(Object.fromEntries(needs))];
        }),
      ),
    ),
  );
  assert.equal(await page.locator('.node').count(), 500);
  await assertLegible(page, 0.6);

  await page.keyboard.press('/');
  await page.keyboard.type('area20 service43');
  assert.equal(await page.locator('#found').innerText(), '10 found');
  await page.keyboard.press('Enter');
  await page.keyboard.press('Enter');
  assert.equal((await codes(page, '.node.selected.match')).length, 1);
  assert.ok((await scaleOf(page)) >= 0.75);

  await page.click('#fit');
  const fitted = await scaleOf(page);
  await page.click('#zoom-in');
  await page.mouse.move(500, 400);
  await page.mouse.wheel(0, -300);
  await page.waitForFunction((least) => document.getElementById('scene').getCTM().a > least, fitted * 2);
  const before = await page.locator('.node.selected').boundingBox();
  await page.mouse.down();
  await page.mouse.move(600, 450);
  await page.mouse.up();
  const after = await page.locator('.node.selected').boundingBox();
  assert.deepEqual([Math.round(after.x - before.x), Math.round(after.y - before.y)], [100, 50]);
});

browserTest('faults are red, and hostile names stay text', async (page, t) => {
  const hostile = '</script><img src=x onerror=console.log(1)><!-- scripts -->$&';
  await open(
    page,
    t,
    project({
      'src/Main.mjs': needing({
        [hostile]: hostile,
        self: 'lazy:App_Main$',
        loop: 'App_Loop$',
        a: '__proto__',
        b: 'constructor',
        c: '',
      }),
      'src/Loop.mjs': needing({ main: 'App_Main$' }),
    }),
  );
  await page.fill('#search', 'onerror');
  await page.keyboard.press('Enter');
  assert.equal(await page.locator('#panel h2').innerText(), hostile);
  assert.equal(await page.locator('img').count(), 0);
  assert.equal(
    await page.locator('.node.selected rect').evaluate((rect) => getComputedStyle(rect).stroke),
    'rgb(220, 38, 38)',
  );
  assert.equal(await page.locator('.edge.faulty').count(), 6);
  await page.click('#faults');
  assert.match(await page.locator('#panel .problem').innerText(), /^E_/);
});
