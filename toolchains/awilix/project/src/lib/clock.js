module.exports = class Clock {
  offset = 0;

  now() {
    return Date.UTC(2026, 0, 1) + this.offset;
  }

  advance(days) {
    this.offset += days * 86_400_000;
  }
};
