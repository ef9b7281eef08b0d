module.exports = class LoanController {
  static __deps__ = ['App_services_loanService$$', 'App_request_unitOfWork$'];

  constructor(loanService, unitOfWork) {
    this.loanService = loanService;
    this.unitOfWork = unitOfWork;
  }

  async borrow({ bookId }) {
    const loan = this.loanService.borrow(bookId);
    await new Promise(setImmediate);
    this.unitOfWork.commit();
    return loan;
  }

  giveBack({ bookId }) {
    const receipt = this.loanService.giveBack(bookId);
    this.unitOfWork.commit();
    return receipt;
  }
};
