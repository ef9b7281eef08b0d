export default class Positional {
  static __deps__ = ['App_Clock$'];

  constructor(clock) {
    this.time = clock.now();
  }
}

export class Heir extends Positional {}

export class Extending extends Positional {
  static __deps__ = ['App_Clock$', 'App_Settings__debug$'];
  static __link__ = { init: 'open' };

  constructor(clock, debug = true) {
    super(clock);
    this.debug = debug;
  }

  open() {
    if (this.debug) this.time = 0;
  }
}

export function assigned(clock) {
  return { time: clock.now() };
}
assigned.__deps__ = ['App_Clock$'];
