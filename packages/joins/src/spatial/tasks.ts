export * from './grid.ts';
export * from './regions.ts';
