export const __deps__ = { default: { config: 'App_Config$', fs: 'node:fs/promises' } };
export const __link__ = { default: { init: 'open', dispose: 'close' } };

export default class Journal {
  #config;
  #fs;
  #file;

  constructor({ config, fs }) {
    this.#config = config;
    this.#fs = fs;
  }

  async open() {
    await this.#fs.mkdir(this.#config.path(), { recursive: true });
    this.#file = await this.#fs.open(this.#config.path('journal.jsonl'), 'a');
  }

  append(entry) {
    return this.#file.write(`${JSON.stringify(entry)}\n`);
  }

  async close() {
    await this.#file.close();
    console.log('Journal closed');
  }
}
