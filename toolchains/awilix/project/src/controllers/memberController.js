module.exports = class MemberController {
  static __deps__ = ['App_services_memberService$', 'App_currentUser$'];

  constructor(memberService, currentUser) {
    this.memberService = memberService;
    this.currentUser = currentUser;
  }

  join() {
    return this.memberService.join(this.currentUser);
  }
};
