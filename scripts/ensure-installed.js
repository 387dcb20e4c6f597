// Installs the dependencies unless node_modules already matches the lock file. It runs before anything is
// installed, so it uses only what Node provides.
const { spawnSync } = require('node:child_process');
const { existsSync, readFileSync } = require('node:fs');
const path = require('node:path');

const root = path.join(__dirname, '..');
/** npm writes this last, so an interrupted first install has none. */
const RECORD = 'node_modules/.package-lock.json';

const readJson = (file) => JSON.parse(readFileSync(path.join(root, file), 'utf8'));

function checkNode() {
  const needed = readJson('package.json').engines.node.replace('>=', '');
  if (process.versions.node.localeCompare(needed, 'en', { numeric: true }) < 0) {
    fail(`Annals needs Node ${needed} or later, and this is ${process.versions.node}. Install a newer Node.`);
  }
}

/** Whether a lock file's `os` or `cpu` list admits this machine. */
function admits(list, value) {
  return !list || list.includes(value);
}

function isInstalled() {
  if (!existsSync(path.join(root, RECORD))) return false;
  const installed = readJson(RECORD).packages;
  return Object.entries(readJson('package-lock.json').packages).every(([location, locked]) => {
    if (location === '') return true;
    if (!installed[location]) return locked.optional && !isNativeBuildForHere(location, locked);
    return (
      installed[location].version === locked.version && existsSync(path.join(root, location, 'package.json'))
    );
  });
}

/** Such packages are optional only in name. Linux builds come in pairs for glibc and musl, of which npm takes one. */
function isNativeBuildForHere(location, { os, cpu }) {
  return (
    os && admits(os, process.platform) && admits(cpu, process.arch) && !/-(gnu|glibc|musl)/.test(location)
  );
}

function install() {
  console.error('Installing dependencies...');
  // "ci" starts from nothing, which clears half-written packages. "install" fetches only what changed.
  const verb = existsSync(path.join(root, RECORD)) ? 'install --no-save' : 'ci';
  // No dependency needs its install script: native builds come as packages, and the embedded database
  // restores its own symlinks.
  const flags = '--include=dev --include=optional --ignore-scripts --no-audit --no-fund --no-update-notifier';
  const { status } = spawnSync(`npm ${verb} ${flags}`, { cwd: root, shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) fail('Could not install the dependencies. Fix the error above, then try again.');
}

function fail(message) {
  console.error(message);
  process.exit(1);
}

checkNode();
if (!isInstalled()) install();
