module.exports = class MailHandler {
  static __deps__ = ['App_lib_mailer$'];

  constructor(mailer) {
    this.mailer = mailer;
  }

  handle({ type, member }) {
    if (type === 'borrowed') this.mailer.send(member, 'Enjoy the book');
  }
};
