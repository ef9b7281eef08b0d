module.exports = class UnitOfWork {
  static __deps__ = ['App_lib_metrics$'];
  changes = [];

  constructor(metrics) {
    this.metrics = metrics;
  }

  add(change) {
    this.changes.push(change);
  }

  commit() {
    for (const change of this.changes) change();
    this.changes = [];
  }

  release() {
    this.metrics.count(this.changes.length ? 'rolledBack' : 'released');
  }
};
