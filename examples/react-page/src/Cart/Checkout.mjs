export const __deps__ = { default: { cart: 'App_Cart_Store$', loadPrinter: 'lazy:App_Receipt_Printer$' } };

export default ({ cart, loadPrinter }) => ({
  async finish() {
    const printer = await loadPrinter();
    const receipt = printer.print(cart.snapshot());
    cart.clear();
    return receipt;
  },
});
