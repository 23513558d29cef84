// What the joins' tasks call. A function that a bundle exports goes to a worker by name, and any other as source.
export * from './similarity/lesson/tasks.ts';
export * from './similarity/rid-pairs/tasks.ts';
export * from './graph/tasks.ts';
export * from './spatial/tasks.ts';
export * from './similarity/record-join/tasks.ts';
export * from './similarity/token-ordering/tasks.ts';
export * from './similarity/tasks.ts';
