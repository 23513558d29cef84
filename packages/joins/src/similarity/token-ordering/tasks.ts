export { countLeftOut } from './left-out-terms.ts';
export { readPartition } from './read-partition.ts';
