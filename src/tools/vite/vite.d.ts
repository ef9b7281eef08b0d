// Vite's types pass through this file, so that a project without Vite can type-check latelink's source.
// @ts-ignore Vite may not be installed.
export type { DevEnvironment, InlineConfig, Plugin, ResolvedConfig, Rollup, ViteDevServer } from 'vite';
// @ts-ignore Vite may not be installed.
export type Vite = typeof import('vite');
