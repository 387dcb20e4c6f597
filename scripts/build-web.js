// Bundles each folder of web/ into dist/web/<page>/, unless that is up to date.
const { createHash } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');
const { licenceNotices } = require('./licence-notices');

const root = path.join(__dirname, '..');
const COPIED = ['index.html', 'policy.json'];
/** Written last, so an interrupted build is never taken for a finished one. */
const STAMP = '.stamp';

function fingerprint(source) {
  const files = fs.readdirSync(source, { recursive: true }).map((file) => path.join(source, file));
  const hash = createHash('sha256');
  for (const file of [
    __filename,
    require.resolve('./licence-notices'),
    path.join(root, 'package-lock.json'),
    ...files.sort(),
  ]) {
    if (fs.statSync(file, { throwIfNoEntry: false })?.isFile())
      hash.update(path.relative(root, file)).update(fs.readFileSync(file));
  }
  return hash.digest('hex');
}

function bundle(source, target) {
  // Loaded only here, which keeps a run with nothing to do quick.
  const { outputFiles, metafile } = require('esbuild').buildSync({
    entryPoints: { main: path.join(source, 'main') },
    resolveExtensions: ['.tsx', '.ts', '.mjs', '.js', '.json'],
    outdir: target,
    write: false,
    metafile: true,
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    jsx: 'automatic',
    loader: { '.png': 'file', '.svg': 'file', '.woff2': 'file' },
    logLevel: 'error',
  });
  const inputs = Object.values(metafile.outputs).flatMap((output) => Object.keys(output.inputs));
  return [
    ...outputFiles.map((file) => [path.basename(file.path), file.contents]),
    ['THIRD-PARTY-NOTICES.txt', licenceNotices(inputs)],
  ];
}

function buildPage(page) {
  const source = path.join(root, 'web', page);
  const target = path.join(root, 'dist/web', page);
  const stamp = fingerprint(source);
  const stampFile = path.join(target, STAMP);
  if (fs.existsSync(stampFile) && fs.readFileSync(stampFile, 'utf8') === stamp) return;

  const copies = COPIED.map((name) => [name, fs.readFileSync(path.join(source, name))]);
  const files = new Map([...bundle(source, target), ...copies, [STAMP, stamp]]);
  fs.mkdirSync(target, { recursive: true });
  for (const name of fs.readdirSync(target)) {
    if (!files.has(name)) fs.rmSync(path.join(target, name), { force: true });
  }
  // Each file arrives whole, since another server may be reading the folder.
  const draft = `${target}.${process.pid}`;
  for (const [name, contents] of files) {
    fs.writeFileSync(draft, contents);
    fs.renameSync(draft, path.join(target, name));
  }
}

for (const entry of fs.readdirSync(path.join(root, 'web'), { withFileTypes: true })) {
  if (entry.isDirectory()) buildPage(entry.name);
}
