import { Money } from './money';

export default class Prices {
  static __deps__ = ['node:os'];

  constructor(private readonly os: { hostname(): string }) {}

  of(item: string) {
    return new Money(item.length * 100);
  }

  shop() {
    return this.os.hostname();
  }
}
