module.exports = class MetricsHandler {
  static __deps__ = ['App_lib_metrics$'];

  constructor(metrics) {
    this.metrics = metrics;
  }

  handle({ type }) {
    this.metrics.count(type);
  }
};
