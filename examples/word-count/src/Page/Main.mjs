export const __deps__ = { default: { counter: 'App_Text_Counter$', table: 'App_Report_Table__format' } };

export default ({ counter, table }) => ({
  mount(input, output) {
    const render = () => {
      output.textContent = table(counter.count(input.value));
    };
    input.addEventListener('input', render);
    render();
  },
});
