module.exports = class Metrics {
  counts = {};

  count(name) {
    this.counts[name] = (this.counts[name] ?? 0) + 1;
  }
};
