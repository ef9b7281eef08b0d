export const __deps__ = {
  default: { url: 'App_Settings$', limit: 'App_Settings__LIMIT', path: 'node:path' },
  Reader: { store: 'App_Store$' },
};

export const __link__ = { default: { init: 'open' } };

export default class Store {
  constructor({ url, limit, path }) {
    this.name = path.basename(url);
    this.limit = limit;
  }

  async open() {
    this.opened = await true;
  }
}

export class Reader {
  constructor({ store }) {
    this.store = store;
  }
}
