export const now = () => 'the real time';
