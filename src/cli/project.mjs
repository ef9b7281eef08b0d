export { configure, findProject as enterProject } from '../analysis/project/setup.mjs';
