module.exports = class ReportController {
  static __deps__ = ['App_services_reportService$', 'App_request_permissions$$'];

  constructor(reportService, permissions) {
    this.reportService = reportService;
    this.permissions = permissions;
  }

  summary() {
    this.permissions.librarian();
    return this.reportService.summary();
  }
};
