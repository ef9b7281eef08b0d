module.exports = class BookController {
  static __deps__ = ['App_services_catalogService$$'];

  constructor(catalogService) {
    this.catalogService = catalogService;
  }

  add({ title }) {
    return this.catalogService.add(title);
  }

  list() {
    return this.catalogService.titles();
  }
};
