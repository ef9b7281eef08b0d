// `latelink/vite`: the plugin for Vite and Vitest.

export interface PluginOptions {
  /** Bundle only what may run with these codes. By default, every module under the project's roots. */
  codes?: readonly string[];
}

/** Sends linked modules through Vite: in Vitest, in the development server and in builds. */
// Vite's own Plugin type would tie this file to one copy of Vite, and Vitest may bring another.
export default function latelink(options?: PluginOptions): { name: string }[];
