import { fileURLToPath } from 'node:url';

// Tests that take long or need more than Node have their own endings and scripts: .slow, .data, .browser, .install, .released, .spark.
const suite = process.env.npm_lifecycle_event?.match(/^test:(\w+)$/)?.[1] ?? 'test';

export default {
  files: [`test/**/*.${suite}.ts`],
  extensions: { ts: 'module' },
  nodeArguments: ['--import=tsx'],
  environmentVariables: { TSX_TSCONFIG_PATH: fileURLToPath(new URL('test/tsconfig.json', import.meta.url)) },
  workerThreads: false,
  concurrency: 2,
  timeout: '3m',
};
