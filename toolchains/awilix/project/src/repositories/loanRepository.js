module.exports = class LoanRepository {
  static __deps__ = ['App_lib_database$'];

  constructor(database) {
    this.database = database;
  }

  save(loan) {
    this.database.tables.loans.set(loan.bookId, loan);
  }

  remove(bookId) {
    this.database.tables.loans.delete(bookId);
  }

  ofBook(bookId) {
    return this.database.tables.loans.get(bookId);
  }

  all() {
    return [...this.database.tables.loans.values()];
  }
};
