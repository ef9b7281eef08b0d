export default () => ({ kind: 'smtp' });
