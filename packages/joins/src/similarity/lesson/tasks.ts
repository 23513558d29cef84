export * from './origins.ts';
export * from './show.ts';
