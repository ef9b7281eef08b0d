export const __deps__ = { default: { split: 'App_Text_Words__split', common: 'App_Text_Words__COMMON' } };

export default ({ split, common }) => ({
  count(text, limit = 8) {
    const words = split(text);
    const counts = new Map();
    for (const word of words) if (!common.has(word)) counts.set(word, (counts.get(word) ?? 0) + 1);
    const top = [...counts].sort(([a, m], [b, n]) => n - m || a.localeCompare(b)).slice(0, limit);
    return { total: words.length, top };
  },
});
