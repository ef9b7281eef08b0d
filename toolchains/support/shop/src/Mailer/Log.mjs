export default () => ({ kind: 'log' });
