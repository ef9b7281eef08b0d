export default () =>
  ({ bytes }) => ({ lines: bytes.toString().trimEnd().split('\n').length });
