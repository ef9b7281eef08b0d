module.exports = class EventBus {
  static __deps__ = ['all:App_handlers_*$'];

  constructor(handlers) {
    this.handlers = handlers;
  }

  publish(event) {
    for (const handler of this.handlers) handler.handle(event);
  }
};
