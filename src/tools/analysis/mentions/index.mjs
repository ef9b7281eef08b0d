export { findMentions, findRequests } from './find.mjs';
export { isGenerated, isSource, listSources } from './sources.mjs';
export { Vocabulary, vocabularyOf } from './vocabulary.mjs';
