// What the rest of the analysis asks about the codes that are written in a project.
export { findMentions, findRequests } from './find.mjs';
export { isGenerated, isSource, listSources } from './sources.mjs';
export { Vocabulary, vocabularyOf } from './vocabulary.mjs';
