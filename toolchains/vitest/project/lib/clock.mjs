export class Late extends Error {}

export const now = () => 'the real time';
