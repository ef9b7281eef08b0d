export default () =>
  ({ bytes }) => {
    if (!bytes.length) throw new Error('the file is empty');
  };
