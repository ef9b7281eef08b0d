module.exports = class Ids {
  last = 0;

  next() {
    return ++this.last;
  }
};
