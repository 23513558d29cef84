#!/usr/bin/env node
// What is imported after `boot` comes ready compiled, so this file holds nothing else.
import '@kindling/boot';
import '@kindling/cli/command';
