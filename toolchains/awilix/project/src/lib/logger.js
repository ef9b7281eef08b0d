module.exports = class Logger {
  static __deps__ = ['App_lib_clock$'];
  lines = [];

  constructor(clock) {
    this.clock = clock;
  }

  info(text) {
    this.lines.push(`${new Date(this.clock.now()).toISOString()} ${text}`);
  }
};
