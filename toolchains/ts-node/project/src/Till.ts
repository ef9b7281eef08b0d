import { Money } from './money';
import type Prices from './Prices';
import type Half from './rules/Half';

export default class Till {
  static __deps__ = ['App_Prices$', 'all:App_rules_*$', 'optional:App_Printer$'];

  constructor(
    readonly prices: Prices,
    private readonly rules: readonly Half[],
    readonly printer?: unknown,
  ) {}

  total(item: string) {
    return new Money(this.rules.reduce((cents, rule) => rule.apply(cents), this.prices.of(item).cents));
  }
}
