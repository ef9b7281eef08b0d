export const __deps__ = { clock: 'App_Clock$' };

export const arrow = ({ clock }) => ({ time: clock.now() });

export const defaulted = ({ clock } = {}) => ({ time: clock?.now() });

export const rest = (...all) => ({ time: all[0].clock?.now() });

export const laterArrow = async ({ clock } = {}) => ({ time: await clock?.now() });

export async function later({ clock } = {}) {
  return await clock?.now();
}

export function Old({ clock }) {
  this.time = clock.now();
}

export function Guarded({ clock }) {
  if (!new.target) throw new TypeError('Use new');
  this.time = clock.now();
}

function plus(offset, { clock } = {}) {
  return clock?.now() + offset;
}

export const bound = plus.bind(null, 0);
