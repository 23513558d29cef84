// Reading word vectors, and the search for their nearest neighbours. src/vectors/kernels.ts declares them.
export { appendTo, clear, freeAll, newBuffer } from '../join/buffer';
export { readVector } from './read-vector';
export { loadCandidates, openSearch, searchQueries } from './search';
