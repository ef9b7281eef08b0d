module.exports = class CatalogService {
  static __deps__ = ['App_repositories_bookRepository$', 'App_lib_cache$', 'App_request_permissions$$'];

  constructor(bookRepository, cache, permissions) {
    this.bookRepository = bookRepository;
    this.cache = cache;
    this.permissions = permissions;
  }

  add(title) {
    this.permissions.librarian();
    this.cache.clear();
    return this.bookRepository.add(title);
  }

  titles() {
    return this.cache.remember('titles', () => this.bookRepository.all().map(({ title }) => title));
  }
};
