// Reading word vectors, and the search for their nearest neighbours. ../kernels.ts declares them.
export { appendTo, clear, freeAll, newBuffer } from '../../kernels/buffer';
export { readVector } from './read-vector';
export { loadCandidates, openSearch, searchQueries } from './search';
