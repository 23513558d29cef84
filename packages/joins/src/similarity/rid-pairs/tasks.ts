export * from './best-partners.ts';
export * from './inspect.ts';
export * from './join-group.ts';
export * from './route-records.ts';
export * from './show-routed.ts';
// For the tests of single kernels.
export { Workbench } from '../../wasm/workbench.ts';
