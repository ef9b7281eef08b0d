module.exports = class AuditHandler {
  static __deps__ = ['App_repositories_auditRepository$'];

  constructor(auditRepository) {
    this.auditRepository = auditRepository;
  }

  handle({ type, member, bookId }) {
    this.auditRepository.add(`${member} ${type} ${bookId}`);
  }
};
