/** Knows nothing of React: `subscribe` and `snapshot` are all that useSyncExternalStore needs. */
export default () => {
  const listeners = new Set();
  let state = { lines: [], total: 0 };

  function update(lines) {
    state = { lines, total: lines.reduce((sum, { cents }) => sum + cents, 0) };
    for (const listener of listeners) listener();
  }

  return {
    snapshot: () => state,
    subscribe(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
    add({ name, cents }) {
      const lines = new Map(state.lines.map((line) => [line.name, line]));
      const count = (lines.get(name)?.count ?? 0) + 1;
      update([...lines.set(name, { name, count, cents: count * cents }).values()]);
    },
    clear: () => update([]),
  };
};
