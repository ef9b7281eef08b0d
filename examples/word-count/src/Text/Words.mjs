export const COMMON = new Set(
  'a an and are as at be by for from in is it its of on or that the this to was what when with'.split(' '),
);

export const split = (text) => text.toLowerCase().match(/\p{L}[\p{L}\p{M}]*(?:['’]\p{L}+)?/gu) ?? [];
