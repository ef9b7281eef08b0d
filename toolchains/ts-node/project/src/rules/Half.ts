export default class Half {
  apply(cents: number) {
    return cents / 2;
  }
}
