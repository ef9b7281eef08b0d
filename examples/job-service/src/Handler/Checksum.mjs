export const __deps__ = { default: { createHash: 'node:crypto__createHash' } };

export default ({ createHash }) =>
  ({ bytes }) => ({ sha256: createHash('sha256').update(bytes).digest('hex') });
