module.exports = class Cache {
  hits = 0;
  entries = new Map();

  remember(key, compute) {
    if (this.entries.has(key)) this.hits++;
    else this.entries.set(key, compute());
    return this.entries.get(key);
  }

  clear() {
    this.entries = new Map();
  }
};
