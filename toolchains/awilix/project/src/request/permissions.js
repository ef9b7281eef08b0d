module.exports = class Permissions {
  static __deps__ = ['App_currentUser$', 'App_repositories_memberRepository$'];

  constructor(currentUser, memberRepository) {
    this.currentUser = currentUser;
    this.memberRepository = memberRepository;
  }

  member() {
    if (!this.memberRepository.has(this.currentUser)) throw new Error('not a member');
    return this.currentUser;
  }

  librarian() {
    if (this.currentUser !== 'librarian') throw new Error('not the librarian');
  }
};
