export * from './keys.ts';
export * from './union-find.ts';
