module.exports = class MemberService {
  static __deps__ = ['App_repositories_memberRepository$', 'App_lib_logger$'];

  constructor(memberRepository, logger) {
    this.memberRepository = memberRepository;
    this.logger = logger;
  }

  join(name) {
    this.logger.info(`${name} joined`);
    return this.memberRepository.add(name);
  }
};
