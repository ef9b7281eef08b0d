export default function url() {
  return 'postgres://db';
}

export function debug() {
  return false;
}

export function cache() {
  return null;
}

export const LIMIT = 3;
