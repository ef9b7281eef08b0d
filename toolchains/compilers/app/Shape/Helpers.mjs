// None of the helpers declares a parameter. One that was given the flat dependencies would need itself.
export const __deps__ = {
  empty: 'App_Shape_Helpers__Empty$',
  withField: 'App_Shape_Helpers__WithField$',
  spread: 'App_Shape_Helpers__Spread$',
  supplied: 'App_Shape_Helpers__Supplied$',
  withInner: 'App_Shape_Helpers__WithInner$',
  counter: 'App_Shape_Helpers__counter$',
};

export class Empty {
  // Needs no constructor (nothing to inject).
  describe(prefix) {
    return `${prefix} constructor(deps)`;
  }
}

export class WithField extends Empty {
  field = true;
}

export class Spread extends Empty {
  constructor() {
    super(...arguments);
    this.spread = true;
  }
}

class Sized {
  constructor({ size }) {
    this.size = size;
  }
}

export class Supplied extends Sized {
  constructor() {
    super({ size: 2 });
  }
}

export class WithInner {
  constructor() {
    const twice = (value = 1) => value * 2;
    this.sizes = [twice(), twice(2)];
  }
}

export function counter(/* no deps */) {
  const next = (step = 1) => step;
  return { first: next(), second: next(2) };
}

export default (helpers) => ({ ...helpers });
