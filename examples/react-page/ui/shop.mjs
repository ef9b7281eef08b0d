import { Fragment, createElement as h, useActionState, useSyncExternalStore } from 'react';
import { useService } from './services.mjs';

function Shelf() {
  const catalog = useService('App_Catalog$');
  const cart = useService('App_Cart_Store$');
  const money = useService('App_Money$');
  return h(
    'section',
    null,
    h('h2', null, 'Teas'),
    h(
      'ul',
      null,
      catalog.map((tea) =>
        h(
          'li',
          { key: tea.name },
          h('span', null, tea.name),
          money.format(tea.cents),
          h('button', { 'aria-label': `Add ${tea.name}`, onClick: () => cart.add(tea) }, 'Add'),
        ),
      ),
    ),
  );
}

function Cart() {
  const cart = useService('App_Cart_Store$');
  const checkout = useService('App_Cart_Checkout$');
  const money = useService('App_Money$');
  const { lines, total } = useSyncExternalStore(cart.subscribe, cart.snapshot);
  const [outcome, action, busy] = useActionState(
    () =>
      checkout.finish().then(
        (receipt) => ({ receipt }),
        (error) => ({ error }),
      ),
    {},
  );

  return h(
    'section',
    null,
    h('h2', null, 'Cart'),
    h(
      'ul',
      null,
      lines.map(({ name, count, cents }) =>
        h('li', { key: name }, h('span', null, `${count} × ${name}`), money.format(cents)),
      ),
    ),
    h(
      'form',
      { action },
      h('output', null, lines.length ? `Total ${money.format(total)}` : 'The cart is empty'),
      h('button', { disabled: busy || !lines.length }, 'Check out'),
    ),
    outcome.receipt && h('pre', { 'aria-label': 'Receipt' }, outcome.receipt),
    outcome.error && h('pre', { role: 'alert' }, outcome.error.message),
  );
}

export const Shop = () => h(Fragment, null, h(Shelf), h(Cart));
