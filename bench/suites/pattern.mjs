// How the time of a pattern grows with the number of files: listing and planning alone, and with Node's imports.
import { quotedUrl, succeed, writeTree } from '../../test/support/files.mjs';
import { compare, target } from '../harness.mjs';

const FILES_PER_FOLDER = 100;

/** `size` handlers, and a program that times one `get` of them all. With `listing`, an importer stands in for the files. */
function projectOf(size) {
  const handlers = Array.from({ length: size }, (_, index) => [
    `src/Area${Math.floor(index / FILES_PER_FOLDER)}/Task${index}.handler.mjs`,
    `export default class { id = ${index}; }`,
  ]);
  return writeTree({
    ...Object.fromEntries(handlers),
    'main.mjs': `
      import Container from ${quotedUrl('src/node/main.mjs')};
      const container = new Container().addNamespaceRoot('App_', './src', '.mjs');
      if (process.argv[2] === 'listing') container.setImporter(() => ({ default: class {} }));
      const start = performance.now();
      const handlers = await container.get('all:App_**_*.handler$');
      if (handlers.length !== ${size}) throw new Error(handlers.length + ' handlers matched');
      console.log(performance.now() - start);`,
  });
}

const [small, large] = [projectOf(1000), projectOf(10_000)];
const timeIn = async (cwd, mode) => Number(await succeed(process.execPath, ['main.mjs', mode], { cwd }));
const sizes = (mode) => async () => ({
  'ms for 1,000': await timeIn(small, mode),
  'ms for 10,000': await timeIn(large, mode),
});

const medians = await compare('A pattern over ten times the files', {
  'list, import and build': sizes('files'),
  'list and build, with no imports': sizes('listing'),
});
const ratios = Object.values(medians).map((row) => row['ms for 10,000'] / row['ms for 1,000']);
target('time of 10,000 over 1,000', Math.max(...ratios), '≤', 12);
