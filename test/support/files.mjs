import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const checkout = fileURLToPath(new URL('../../', import.meta.url));

/** The URL of a file of this project, quoted for use in a generated script. */
export const quotedUrl = (path) => JSON.stringify(new URL(`../../${path}`, import.meta.url).href);

const folders = [];
process.on('exit', () => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

/** Writes `{path: text or JSON}` into `folder`; by default a new one outside the checkout, which is removed at exit. */
export function writeTree(files, folder) {
  if (!folder) folders.push((folder = realpathSync(mkdtempSync(join(tmpdir(), 'latelink-')))));
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(
      join(folder, path),
      typeof content === 'string' || content instanceof Uint8Array ? content : JSON.stringify(content),
    );
  }
  return folder;
}

/** Starts a program. `printed(text)` waits for output; `finished` gives `{status, signal, stdout, stderr}`. */
export function launch(command, args, { env, ...options } = {}) {
  const child = spawn(command, args, {
    timeout: 300_000,
    killSignal: 'SIGKILL',
    env: { ...process.env, NODE_TEST_CONTEXT: undefined, ...env },
    ...options,
  });
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'])
    child[stream].setEncoding('utf8').on('data', (text) => (output[stream] += text));
  const finished = new Promise((resolve, reject) => {
    child.on('error', reject).on('close', (status, signal) => resolve({ status, signal, ...output }));
  });
  const printed = (text) =>
    new Promise((resolve, reject) => {
      const look = () => output.stdout.includes(text) && resolve();
      child.stdout.on('data', look);
      look();
      finished.then(
        () => reject(new Error(`ended before printing '${text}':\n${output.stdout}${output.stderr}`)),
        reject,
      );
    });
  return { child, printed, finished };
}

/** Runs a program that must succeed, and gives what it printed. */
export async function succeed(command, args, options) {
  const { status, signal, stdout, stderr } = await launch(command, args, options).finished;
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} ended with ${status ?? signal}:\n${stdout}${stderr}`);
  return stdout;
}

/** A port on loopback that nothing listens on. */
export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}
