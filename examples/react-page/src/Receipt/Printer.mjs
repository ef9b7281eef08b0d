export const __deps__ = { default: { money: 'App_Money$' } };

const WIDTH = 28;

export default ({ money }) => {
  const row = (label, cents) => label + money.format(cents).padStart(WIDTH - label.length);
  return {
    print: ({ lines, total }) =>
      [
        ...lines.map(({ name, count, cents }) => row(`${count} × ${name}`, cents)),
        '─'.repeat(WIDTH),
        row('Total', total),
      ].join('\n'),
  };
};
