// Finds files, exports and dependencies that nothing uses. Each workspace's `exports` are its entries.
export default {
  // Kernels are AssemblyScript, and the yardsticks are other people's ways of doing our jobs.
  ignore: ['**/kernels/**', 'packages/bench/yardstick/**'],
  // A type that an exported function names belongs to its signature.
  ignoreExportsUsedInFile: { interface: true, type: true },
  // These are found by path, and not imported.
  ignoreDependencies: ['leaflet', 'protomaps-leaflet', 'assemblyscript'],
  ignoreBinaries: ['g++'],
  workspaces: {
    '.': {
      entry: [
        'jobs/*.ts',
        'jobs/alternatives/*.js',
        'test/**/*.*.ts',
        'test/**/fixtures/**',
        'test/explain/refresh-docs.ts',
        'test/support/newest-node.ts',
        'jobs/lesson/*.ts',
      ],
    },
    'packages/bench': { entry: ['src/jobs/*.ts'] },
    'packages/explain': { entry: ['page/main.ts'] },
  },
};
