/* global test */
test('the shop links', () =>
  new (require('latelink').Container)().addNamespaceRoot('App_', './src', '.mjs').get('App_Invoice$'));
