module.exports = class MemberRepository {
  static __deps__ = ['App_lib_database$'];

  constructor(database) {
    this.database = database;
  }

  add(name) {
    this.database.tables.members.set(name, { name });
    return { name };
  }

  has(name) {
    return this.database.tables.members.has(name);
  }
};
