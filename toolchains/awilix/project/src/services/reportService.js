module.exports = class ReportService {
  static __deps__ = [
    'App_repositories_loanRepository$',
    'App_repositories_bookRepository$',
    'App_repositories_auditRepository$',
  ];

  constructor(loanRepository, bookRepository, auditRepository) {
    this.loanRepository = loanRepository;
    this.bookRepository = bookRepository;
    this.auditRepository = auditRepository;
  }

  summary() {
    const lent = this.loanRepository.all().map(({ bookId }) => this.bookRepository.find(bookId).title);
    return { lent, audit: this.auditRepository.all() };
  }
};
