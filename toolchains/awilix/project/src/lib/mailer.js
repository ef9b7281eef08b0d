module.exports = class Mailer {
  static __deps__ = ['App_config$'];
  sent = [];

  constructor(config) {
    this.config = config;
  }

  send(to, text) {
    this.sent.push({ from: this.config.sender, to, text });
  }
};
