export const __deps__ = { default: { shop: 'Data_Shop__default' } } as const;

enum Currency {
  Euro = '€',
}

export default ({ shop }: { shop: { name: string } }) =>
  ({ amount }: { amount: number }) => (
    <p>
      {shop.name}: {Currency.Euro + amount}
    </p>
  );
