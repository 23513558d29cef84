import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

/** The real cache, so that the bridge is compiled once and not for each test file. */
export const CACHE = { XDG_CACHE_HOME: process.env.XDG_CACHE_HOME || join(homedir(), '.cache') };

/** JVMs that start fast and stay small, and patience for a busy machine. */
const QUICK = '-XX:TieredStopAtLevel=1 -XX:+UseSerialGC';
export const CONF = {
  'spark.driver.extraJavaOptions': QUICK,
  'spark.executor.extraJavaOptions': QUICK,
  'spark.ui.enabled': 'false',
  'spark.kindling.waitSeconds': '150',
};

export function flagsFor(master, conf = {}) {
  const settings = Object.entries({ ...CONF, ...conf }).flatMap(([key, value]) => ['--conf', `${key}=${value}`]);
  return ['--master', master, ...settings];
}

/** The settings that have Spark write its events to this folder. */
export function eventLogIn(dir) {
  const settings = Object.entries({ enabled: 'true', dir, compress: 'false', 'rolling.enabled': 'false' });
  return Object.fromEntries(settings.map(([key, value]) => [`spark.eventLog.${key}`, value]));
}

export function loggedEvents(folder) {
  return readdirSync(folder)
    .map((name) => readFileSync(join(folder, name), 'utf8'))
    .join();
}

export async function until(condition, what) {
  for (const deadline = Date.now() + 150_000; !(await condition()); await sleep(50)) {
    if (Date.now() > deadline) throw new Error(`Waited in vain until ${what}.`);
  }
}

/** The command lines of the living processes that contain `text`. */
export function processesWith(text) {
  const lines = execFileSync('ps', ['-A', '-ww', '-o', 'args='], { encoding: 'utf8' }).split('\n');
  return lines.filter((line) => line.includes(text));
}
