export default () => {
  const euros = new Intl.NumberFormat('en', { style: 'currency', currency: 'EUR' });
  return { format: (cents) => euros.format(cents / 100) };
};
