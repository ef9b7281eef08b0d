module.exports = class BookRepository {
  static __deps__ = ['App_lib_database$', 'App_lib_ids$'];

  constructor(database, ids) {
    this.database = database;
    this.ids = ids;
  }

  add(title) {
    const book = { id: this.ids.next(), title };
    this.database.tables.books.set(book.id, book);
    return book;
  }

  find(id) {
    return this.database.tables.books.get(id);
  }

  all() {
    return [...this.database.tables.books.values()];
  }
};
