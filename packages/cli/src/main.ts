#!/usr/bin/env node
import { flagsForAddressLimit, restartWith } from './start/address-limit.ts';
import { startWorkersAhead } from './start/head-start.ts';
import { keepCompiledCode } from './start/keep-code.ts';

const flags = flagsForAddressLimit();
if (flags.length > 0) {
  void restartWith(flags);
} else {
  keepCompiledCode();
  startWorkersAhead();
  void import('@kindling/cli/command');
}
