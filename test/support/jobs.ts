/** The source of a job with no arguments whose `run(sc)` has this body. `above` goes on the second line. */
export function jobWith(body: string, above = ''): string {
  return `import { arg, job, UsageError } from 'kindling';\n${above}\nexport default job({ async run(sc) {\n${body}\n} });\n`;
}
