module.exports = class LoanService {
  static __deps__ = [
    'App_repositories_loanRepository$',
    'App_request_permissions$$',
    'App_request_unitOfWork$',
    'App_lib_eventBus$',
    'App_services_fineCalculator$',
    'App_lib_clock$',
  ];

  constructor(loanRepository, permissions, unitOfWork, eventBus, fineCalculator, clock) {
    this.loanRepository = loanRepository;
    this.permissions = permissions;
    this.unitOfWork = unitOfWork;
    this.eventBus = eventBus;
    this.fineCalculator = fineCalculator;
    this.clock = clock;
  }

  borrow(bookId) {
    const member = this.permissions.member();
    this.unitOfWork.add(() => this.loanRepository.save({ bookId, member, since: this.clock.now() }));
    this.unitOfWork.add(() => this.eventBus.publish({ type: 'borrowed', member, bookId }));
    if (this.loanRepository.ofBook(bookId)) throw new Error('already lent');
    return { member, bookId };
  }

  giveBack(bookId) {
    const loan = this.loanRepository.ofBook(bookId);
    this.unitOfWork.add(() => this.loanRepository.remove(bookId));
    this.unitOfWork.add(() => this.eventBus.publish({ type: 'returned', member: loan.member, bookId }));
    return { fine: this.fineCalculator.fineFor(loan) };
  }
};
