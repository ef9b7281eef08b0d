export const __deps__ = { default: { fs: 'node:fs/promises', join: 'node:path__join' } };

export default class Folder {
  #fs;
  #join;

  constructor({ fs, join }) {
    this.#fs = fs;
    this.#join = join;
  }

  async readTexts(path) {
    const texts = [];
    for (const entry of await this.#fs.readdir(path, { withFileTypes: true })) {
      if (entry.isFile() && /\.(md|txt)$/i.test(entry.name))
        texts.push(decode(await this.#fs.readFile(this.#join(path, entry.name))));
    }
    return texts;
  }
}

// Windows editors may save UTF-16, and say so in the first two bytes.
const decode = (bytes) =>
  new TextDecoder({ '255,254': 'utf-16le', '254,255': 'utf-16be' }[`${bytes[0]},${bytes[1]}`]).decode(bytes);

/** A wrapper: `App_Cli_Folder$_wrapTimed` also says how long the reading took. */
export const wrapTimed = (folder) => ({
  async readTexts(path) {
    const start = performance.now();
    const texts = await folder.readTexts(path);
    console.error(`Read in ${(performance.now() - start).toFixed(1)} ms`);
    return texts;
  },
});
