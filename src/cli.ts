#!/usr/bin/env node
import { run } from './command/run';

void run(process.argv.slice(2)).then((exitCode) => {
  process.exitCode = exitCode;
});
