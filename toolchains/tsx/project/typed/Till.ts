import { Money } from '@lib/money';

export const __deps__ = { default: { money: 'npm:@lib/money' } } as const;

enum Coin {
  Euro = 100,
}

export default class Till {
  readonly float = new Money(Coin.Euro);

  constructor(readonly deps: { money: { Money: typeof Money } }) {}
}
