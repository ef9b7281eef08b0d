export class Money {
  constructor(readonly cents: number) {}
}
