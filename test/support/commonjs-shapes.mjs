const DEPS = `{ clock: 'App_Clock$' }`;
const SERVICE = 'class { constructor({ clock }) { this.time = clock.time; } }';
const MARK = `Object.defineProperty(exports, '__esModule', { value: true });`;

/** CommonJS as people write it, by module name. Each code in `CODES` gives `{time: 42}`. */
const SHAPES = {
  Clock: 'module.exports = () => ({ time: 42 });',
  Marked: `${MARK} exports.__deps__ = ${DEPS}; exports.default = ${SERVICE};`,
  Unmarked: `exports.__deps__ = ${DEPS}; exports.default = ${SERVICE};`,
  OnlyDefault: 'exports.default = class { time = 42; };',
  Attached: `module.exports = ${SERVICE}; module.exports.__deps__ = ${DEPS};`,
  Static: `module.exports = class extends (${SERVICE}) { static __deps__ = ${DEPS}; static default = 1; };`,
  Assigned: `module.exports = Object.assign(${SERVICE}, { __deps__: ${DEPS} });`,
  Literal: `module.exports = { __deps__: ${DEPS}, default: ${SERVICE} };`,
  Named: `module.exports = { __deps__: { Service: ${DEPS} }, Service: ${SERVICE} };`,
  Linked: `module.exports = class { open() { this.time = 42; } static __link__ = { default: { init: 'open' } }; };`,
  BothWays: `${MARK} exports.default = ${SERVICE}; module.exports = Object.assign(exports.default, exports, { __deps__: ${DEPS} });`,
  Relayed: `module.exports = require('./Marked.EXT');`,
  Data: 'module.exports = { default: undefined, time: 42 };',
};

export const CODES = Object.keys(SHAPES).map(
  (name) => ({ Named: 'App_Named__Service$', Data: 'App_Data__default' })[name] ?? `App_${name}$`,
);

/** The shapes as files under `src/`. */
export const shapeFiles = (ext) =>
  Object.fromEntries(
    Object.entries(SHAPES).map(([name, source]) => [`src/${name}${ext}`, source.replace('.EXT', ext)]),
  );
