// Builds what the package holds, into dist/.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');

const root = path.join(__dirname, '..');
const { bin } = require('../package.json');

/** npm runs "prepare" to pack and to install from git, but also on an install in a clone, which runs from source. */
function isInstallInClone({
  npm_lifecycle_event: event,
  npm_command: command,
  npm_config_local_prefix: prefix,
}) {
  return event === 'prepare' && ['install', 'ci'].includes(command) && fs.realpathSync(prefix) === root;
}

/** Output goes to standard error, as `npm pack` prints the tarball's name on standard output. */
function run(...args) {
  const { status } = spawnSync(process.execPath, args, { cwd: root, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(1);
}

if (!isInstallInClone(process.env)) {
  if (!fs.existsSync(path.join(root, 'node_modules/typescript'))) run('scripts/ensure-installed.js');
  for (const folder of ['dist/src', 'dist/migrations']) {
    fs.rmSync(path.join(root, folder), { recursive: true, force: true });
  }
  run('node_modules/typescript/bin/tsc', '--project', 'tsconfig.build.json');
  fs.chmodSync(path.join(root, bin.annals), 0o755);
  run('scripts/build-web.js');
}
