export default class Clock {
  now() {
    return 42;
  }
}
