import { needing } from '../../support/cli.mjs';

const NOUNS =
  `Account Address Basket Batch Card Carrier Charge Coupon Credit Customer Discount Draft Event Export Fee Import Invoice
  Item Label Ledger Limit Note Offer Parcel Payout Plan Price Quote Rate Receipt Refund Report Return Review Rule Slot Tax Token`.split(
    /\s+/,
  );

/**
 * The sources of a seeded application. `folders` gives, for each path, its count of modules and how many links each of
 * those has, on average, into other folders. A link within a folder only leads to a later module.
 */
function application(folders, more) {
  let seed = 7;
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  const nameOf = (path, index) =>
    `${path}_${NOUNS[(index + path.length * 5) % NOUNS.length]}${index >= NOUNS.length ? index : ''}`;
  const modules = {};
  for (const [path, [count, uses = {}]] of Object.entries(folders)) {
    for (let index = 0; index < count; index++) {
      const codes = Object.entries(uses).flatMap(([target, mean]) =>
        Array.from({ length: Math.floor(mean + random()) }, () => {
          if (!folders[target]) return target;
          const first = target === path ? index + 1 : 0;
          const chosen = first + Math.floor(random() * (folders[target][0] - first));
          return chosen < folders[target][0] && `App_${nameOf(target, chosen)}${/Domain/.test(target) ? '$$' : '$'}`;
        }),
      );
      modules[nameOf(path, index)] = codes.filter(Boolean);
    }
  }
  for (const [name, codes] of Object.entries(more(nameOf))) modules[name] = [...(modules[name] ?? []), ...codes];
  return Object.fromEntries(
    Object.entries(modules).map(([name, codes]) => [
      `src/${name.replaceAll('_', '/')}.mjs`,
      needing(Object.fromEntries([...new Set(codes)].map((code, index) => [`d${index}`, code]))),
    ]),
  );
}

/** About 120 codes in technical layers. Two links from `Store` back to `Service` close a cycle. */
export const shop = () =>
  application(
    {
      Web_Route: [14, { Service: 1.8, Web_View: 0.7, Auth: 0.5, Util: 0.3 }],
      Web_View: [6, { Util: 0.6 }],
      Jobs: [8, { Service: 1.4, Mail: 0.5, 'node:timers/promises': 0.4 }],
      Auth: [6, { Store: 0.9, App_Config$: 0.5, 'node:crypto': 0.6 }],
      Service: [26, { Service: 0.6, Store: 1.5, Domain: 1, Mail: 0.2, Payment: 0.25, Util: 0.4 }],
      Mail: [5, { App_Config$: 0.7, Util: 0.5, 'node:net': 0.4 }],
      Payment: [7, { Domain: 0.8, App_Config$: 0.6, 'node:https': 0.6 }],
      Store: [18, { Db: 1.1, Domain: 0.9 }],
      Domain: [14, { Domain: 0.3, Util: 0.2 }],
      Db: [4, { App_Config$: 1, 'node:fs': 0.5 }],
      Util: [7, { 'node:util': 0.4 }],
    },
    (nameOf) => ({
      Main: [...[0, 1, 2, 3, 4].map((index) => `App_${nameOf('Web_Route', index)}$`), `App_${nameOf('Jobs', 0)}$`],
      Config: ['node:process'],
      [nameOf('Store', 2)]: [`lazy:App_${nameOf('Service', 1)}$`],
      [nameOf('Store', 5)]: [`lazy:App_${nameOf('Service', 3)}$`],
    }),
  );

const FEATURES = {
  Admin: ['Orders', 'Catalog', 'Users', 'Billing'],
  Checkout: ['Orders', 'Pricing', 'Billing', 'Users'],
  Reports: ['Orders', 'Billing', 'Stock'],
  Support: ['Orders', 'Users', 'Notify'],
  Orders: ['Pricing', 'Stock', 'Shipping', 'Billing'],
  Search: ['Catalog'],
  Shipping: ['Stock', 'Notify'],
  Billing: ['Users', 'Notify'],
  Pricing: ['Catalog'],
  Stock: ['Catalog'],
  Notify: ['Users'],
  Catalog: [],
  Users: [],
};

/** About 1,000 codes by feature, each with its own layers. `Billing` reaches back to `Orders`, and one `Store` to its `Service`. */
export const marketplace = () =>
  application(
    Object.fromEntries([
      ...Object.entries(FEATURES).flatMap(([name, used], index) => {
        const size = 0.6 + ((index * 5) % 9) / 10;
        const others = Object.fromEntries(used.map((other, rank) => [`${other}_Service`, 0.7 / (rank + 1)]));
        return [
          [`${name}_Api`, [Math.round(14 * size), { [`${name}_Service`]: 1.7, Platform_Http: 0.5 }]],
          [`${name}_Jobs`, [Math.round(5 * size), { [`${name}_Service`]: 1.2, Platform_Queue: 0.6 }]],
          [
            `${name}_Service`,
            [
              Math.round(24 * size),
              { [`${name}_Service`]: 0.5, [`${name}_Store`]: 1.2, [`${name}_Domain`]: 0.8, ...others },
            ],
          ],
          [`${name}_Store`, [Math.round(14 * size), { [`${name}_Domain`]: 0.8, Platform_Db: 0.7 }]],
          [`${name}_Domain`, [Math.round(15 * size), { [`${name}_Domain`]: 0.3 }]],
        ];
      }),
      ['Platform_Http', [22, { Platform_Log: 0.5, 'node:http': 0.4 }]],
      ['Platform_Queue', [14, { Platform_Db: 0.6, Platform_Log: 0.5 }]],
      ['Platform_Db', [18, { Platform_Log: 0.5, 'node:net': 0.3 }]],
      ['Platform_Log', [9, { 'node:fs': 0.4 }]],
    ]),
    (nameOf) => ({
      Main: ['Admin', 'Checkout', 'Reports', 'Support', 'Search'].map((name) => `App_${nameOf(`${name}_Api`, 0)}$`),
      [nameOf('Billing_Jobs', 0)]: [0, 1, 2].map((index) => `App_${nameOf('Orders_Store', index)}$`),
      [nameOf('Stock_Store', 0)]: [`lazy:App_${nameOf('Stock_Service', 0)}$`],
    }),
  );
