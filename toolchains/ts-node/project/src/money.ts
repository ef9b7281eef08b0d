export enum Currency {
  Euro = 'EUR',
}

export class Money {
  constructor(
    readonly cents: number,
    readonly currency = Currency.Euro,
  ) {}
}
