// Runs test/windows with Node for Windows, under wine. The same folder is offered as drive S: and as \\server\share.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const { tmpdir } = require('node:os');
const { dirname, join } = require('node:path');

const node = process.env.WINDOWS_NODE;
if (!node || !fs.existsSync(node)) {
  console.error('Set WINDOWS_NODE to the path of node.exe. CONTRIBUTING.md says where to get one.');
  process.exit(1);
}
const root = join(__dirname, '..');
const prefix = join(tmpdir(), `on-demand-wine-${process.getuid()}`);
const shared = fs.mkdtempSync(join(tmpdir(), 'on-demand-windows-'));

function wine(...args) {
  // Node cannot write to a pipe that comes from outside wine.
  const log = join(shared, 'output.log');
  const output = fs.openSync(log, 'w');
  const env = { ...process.env, WINEPREFIX: prefix, WINEDEBUG: '-all' };
  const { status, error } = spawnSync('wine', args, { cwd: root, env, stdio: ['ignore', output, output] });
  console.log(error ? `Cannot run wine: ${error.message}. Install wine and wine64.` : fs.readFileSync(log, 'utf8'));
  return status ?? 1;
}

try {
  // Node refuses the version of Windows that wine starts with.
  process.exitCode = wine('winecfg', '-v', 'win10');
  for (const device of process.exitCode ? [] : ['s:', 'unc/server/share']) {
    const path = join(prefix, 'dosdevices', device);
    fs.mkdirSync(dirname(path), { recursive: true });
    if (fs.lstatSync(path, { throwIfNoEntry: false })) fs.unlinkSync(path);
    fs.symlinkSync(shared, path);
  }
  process.exitCode ||= wine(node, 'test/windows/paths.cjs', `Z:${shared}`, 's:\\', '\\\\server\\share');
} finally {
  fs.rmSync(shared, { recursive: true, force: true });
}
