#!/usr/bin/env node
// What is imported after `boot` comes ready compiled, so little comes before it.
import './head-start.ts';
import '@kindling/boot';
import '@kindling/cli/command';
