module.exports = class Database {
  static __deps__ = ['App_lib_logger$'];
  tables = { books: new Map(), members: new Map(), loans: new Map(), audit: new Map() };
  open = true;

  constructor(logger) {
    this.logger = logger;
  }

  close() {
    this.open = false;
    this.logger.info('database closed');
  }
};
