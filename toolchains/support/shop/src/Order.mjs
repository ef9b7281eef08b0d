export const __deps__ = { default: { customer: 'App_Customer$' } };
export const __link__ = { default: { scoped: true } };

export default ({ customer }) => ({ text: `order for ${customer}` });
