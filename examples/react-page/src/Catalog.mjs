export default () => [
  { name: 'Assam', cents: 450 },
  { name: 'Sencha', cents: 620 },
  { name: 'Rooibos', cents: 380 },
];
