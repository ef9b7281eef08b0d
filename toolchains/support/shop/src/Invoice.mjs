export default () => ({ text: 'invoice' });
