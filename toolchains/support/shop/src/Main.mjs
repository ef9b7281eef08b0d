export const __deps__ = {
  default: {
    shop: 'Data_Shop__default',
    ms: 'npm:ms__default',
    absentPackage: 'optional:npm:not-installed',
    absentModule: 'optional:App_Coupons$',
    mailer: 'App_Mailer$',
    loadInvoice: 'lazy:App_Invoice$',
    withOrder: 'inScope:App_Order$',
  },
};

export default ({ shop, ms, absentPackage, absentModule, mailer, loadInvoice, withOrder }) => ({
  describe: async () => ({
    name: shop.name,
    delivery: ms(shop.delivery),
    absent: [typeof absentPackage, typeof absentModule],
    mailer: mailer.kind,
    invoice: (await loadInvoice()).text,
    order: await withOrder({ App_Customer$: 'Ann' }, (order) => order.text),
  }),
});
