// Installs what is missing, compiles Annals and the benchmark, and runs it on the Node that PostGraphile needs.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');

const here = (file) => path.join(__dirname, file);

function run(command, args, options) {
  const { status } = spawnSync(command, args, { cwd: __dirname, stdio: ['ignore', 2, 2], ...options });
  if (status !== 0) process.exit(status ?? 1);
}

function isInstalled() {
  return Object.entries(require('./package.json').dependencies).every(([name, version]) => {
    const manifest = here(`node_modules/${name}/package.json`);
    return fs.existsSync(manifest) && require(manifest).version === version;
  });
}

run(process.execPath, [here('../scripts/ensure-installed.js')]);
// The package "node" fetches its binary in an install script.
if (!isInstalled()) run('npm ci --ignore-scripts=false --no-audit --no-fund', [], { shell: true });
run(process.execPath, [here('../scripts/build.js')]);
run(process.execPath, [here('../node_modules/typescript/bin/tsc')]);
run(here('node_modules/node/bin/node'), [here('.build/main.js'), ...process.argv.slice(2)], {
  stdio: 'inherit',
  env: { ...process.env, NODE_ENV: 'production', GRAPHILE_ENV: 'production' },
});
