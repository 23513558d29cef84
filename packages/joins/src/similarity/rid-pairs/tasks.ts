export * from './join-group.ts';
export * from './route-records.ts';
