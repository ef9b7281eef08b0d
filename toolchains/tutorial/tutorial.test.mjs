import assert from 'node:assert/strict';
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { checkout, launch, writeTree } from '../../test/support/files.mjs';
import { freePort, tarball } from '../support/projects.mjs';

const page = readFileSync(join(checkout, 'docs/tutorial.md'), 'utf8');

/** A `js` block is a file. Each line of an `sh` block is a command, and `# →` under it is part of what it prints. */
const steps = [...page.matchAll(/^```(js|sh).*\n([^]*?)^```/gm)].flatMap(([, language, text]) =>
  language === 'js'
    ? { file: /^\/\/ (.+)/.exec(text)[1], text }
    : [...text.matchAll(/^([^#\n].*)\n(?:# → (.*))?/gm)].map(([, command, prints = '']) => ({ command, prints })),
);

test("the tutorial's steps work as they are written, from an empty folder", async (t) => {
  const cwd = writeTree({});
  const env = { PORT: await freePort(), NO_COLOR: '1', npm_config_prefer_offline: 'true', npm_config_audit: 'false' };
  const packed = await tarball();
  const shell = (command) =>
    launch('bash', ['-c', command.replace('install latelink', () => `install '${packed}'`)], {
      cwd,
      env,
      detached: true,
    });
  let service;
  // A terminal signals the whole group.
  const pressCtrlC = () => process.kill(-service.child.pid, 'SIGINT') && service.finished;
  t.after(() => service && pressCtrlC());

  let served = 0;
  for (const { file, text, command, prints } of steps) {
    if (file) {
      writeTree({ [file]: text }, cwd);
    } else if (prints.startsWith('Listening')) {
      if (command.includes('dist/'))
        for (const name of ['src', 'node_modules']) rmSync(join(cwd, name), { recursive: true });
      await (service = shell(command)).printed(prints);
    } else {
      const { status, stdout, stderr } = await shell(command).finished;
      assert.ok(status === 0 && stdout.includes(prints) && !/WARNING/.test(stderr), `${command}\n${stdout}${stderr}`);
      if (!service) continue;
      assert.equal((await pressCtrlC()).stderr, '');
      service = undefined;
      served++;
    }
  }
  assert.equal(served, 2);
});
