// The half of the seam that holds the core's classes: for the entries, which give it a host; for the analysis, which
// plans without building; and for the 1.x container, which subclasses Graph and Loader.
export { applyAliases, preprocess } from '../codes/hooks.mjs';
export { createConfig } from '../container/config.mjs';
export { BaseContainer } from '../container/container.mjs';
export { Emitter } from '../base/events.mjs';
export { staticOf } from '../modules/descriptors.mjs';
export { LINK_TYPES } from '../modules/link-options.mjs';
export { modulesMatching } from '../modules/listing.mjs';
export { Loader } from '../modules/loader.mjs';
export { MAX_DEPTH, isShared } from '../plan/checker.mjs';
export { overruledSettings } from '../plan/overruled.mjs';
export { Graph } from '../plan/graph.mjs';
export { Linker } from '../plan/linker.mjs';
export { brokenNode, createNode, isLazy, pathTo } from '../plan/nodes.mjs';
export { deliver, serve } from '../runtime/requests.mjs';
export { Runtime } from '../runtime/runtime.mjs';
export { freezes } from '../runtime/steps.mjs';
