import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { packageJson } from './package-json';
import { GITIGNORE, README, TSCONFIG } from './templates';

/** Writes the files that a folder lacks, and gives a line about each file. */
export function scaffold(folder: string, model: string): string[] {
  // First, so that a package.json that cannot be read stops this before anything is written.
  const manifest = path.join(folder, 'package.json');
  const before = existsSync(manifest) ? readFileSync(manifest, 'utf8') : undefined;
  const after = packageJson(folder, before);
  mkdirSync(folder, { recursive: true });
  if (after !== before) writeFileSync(manifest, after);
  const outcome = before === undefined ? 'Wrote' : after === before ? 'Kept' : 'Added dependencies to';

  const files = {
    'tsconfig.json': TSCONFIG,
    'model.ts': model,
    '.gitignore': GITIGNORE,
    'README.md': README,
  };
  const report = Object.entries(files).map(([name, text]) => writeIfAbsent(path.join(folder, name), text));
  if (!readFileSync(path.join(folder, '.gitignore'), 'utf8').includes('.annals'))
    report.push('Add .annals/ to .gitignore: it will hold the database and its passwords.');
  return [`${outcome} ${manifest}`, ...report];
}

function writeIfAbsent(file: string, text: string): string {
  if (existsSync(file)) return `Kept ${file}`;
  writeFileSync(file, text, { flag: 'wx' });
  return `Wrote ${file}`;
}
