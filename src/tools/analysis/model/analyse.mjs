// Analyses the disk once, for a command that needs no second look.
import { ProjectModel } from './model.mjs';

/**
 * @param {import('../project/types.js').Project} project
 * @param {string[]} codes With none, entries are found that reach every module of the application.
 */
export const analyse = async (project, codes) => (await ProjectModel.open(project)).analyse(codes);
