export { default } from '../../node/main.mjs';
