module.exports = class FineCalculator {
  static __deps__ = ['App_lib_clock$', 'App_config$'];

  constructor(clock, config) {
    this.clock = clock;
    this.config = config;
  }

  fineFor({ since }) {
    const days = (this.clock.now() - since) / 86_400_000;
    return Math.max(0, days - this.config.loanDays) * this.config.finePerDay;
  }
};
