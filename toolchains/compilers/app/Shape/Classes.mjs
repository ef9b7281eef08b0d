export const __deps__ = { clock: 'App_Clock$' };

export class Plain {
  constructor({ clock }) {
    this.time = clock.now();
  }
}

export class Defaulted {
  note = 'constructor()';

  constructor(/* ) */ { clock } = {}) {
    this.time = clock?.now();
  }
}

export class Inherited extends Defaulted {}

export class WithField extends Defaulted {
  field = true;
}

export class Spread extends Defaulted {
  constructor() {
    super(...arguments);
    this.spread = true;
  }
}

export class Rest extends Defaulted {
  constructor(...all) {
    super(...all);
    this.rest = true;
  }
}

class Empty {}

export class ReadsRest extends Empty {
  constructor(...all) {
    super(...all);
    this.time = all[0].clock?.now();
  }
}

export const Bound = Defaulted.bind(null);
