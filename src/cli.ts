#!/usr/bin/env node
import { run } from './command/run';
import { currentProject } from './hosts/shared/current-project';

// The command only looks, so it leaves no store behind.
currentProject(false);
// A project's configuration may leave a timer or a watcher behind, so the process is ended once all is written.
void run(process.argv.slice(2)).then((exitCode) => {
  process.stdout.write('', () => process.stderr.write('', () => process.exit(exitCode)));
});
