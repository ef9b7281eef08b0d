module.exports = class AuditRepository {
  static __deps__ = ['App_lib_database$', 'App_lib_ids$'];

  constructor(database, ids) {
    this.database = database;
    this.ids = ids;
  }

  add(text) {
    this.database.tables.audit.set(this.ids.next(), text);
  }

  all() {
    return [...this.database.tables.audit.values()];
  }
};
