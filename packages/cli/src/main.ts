#!/usr/bin/env node
import './head-start.ts';
import '@kindling/cli/command';
