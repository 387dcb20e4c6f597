import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { SetupError } from '../../model/errors';
import { ownPackage } from '../own-package';

type Dependencies = Record<string, string>;

const SECTIONS = ['dependencies', 'devDependencies', 'optionalDependencies', 'peerDependencies'] as const;

type PackageJson = Partial<Record<(typeof SECTIONS)[number], Dependencies>>;

/** The text of a project's package.json. An existing one only gains the dependencies that it lacks. */
export function packageJson(folder: string, existing: string | undefined): string {
  const content = existing === undefined ? fresh(folder) : parse(path.join(folder, 'package.json'), existing);
  const { root, manifest } = ownPackage();
  const missing = Object.entries({ annals: sourceOf(root), ...manifest.peerDependencies }).filter(
    ([name]) => declared(content, name) === undefined,
  );
  if (existing !== undefined && missing.length === 0) return existing;
  const dependencies = { ...content.dependencies, ...Object.fromEntries(missing) };
  const indent = /^[ \t]+/m.exec(existing ?? '')?.[0] ?? 2;
  return `${JSON.stringify({ ...content, dependencies }, null, indent)}\n`;
}

function fresh(folder: string): PackageJson & Record<string, unknown> {
  const words = path
    .basename(path.resolve(folder))
    .toLowerCase()
    .match(/[a-z\d]+/g);
  const name = words?.join('-') ?? 'annals';
  // npm refuses to install a package into one of the same name.
  return {
    name: name === 'annals' ? 'annals-project' : name,
    private: true,
    scripts: { start: 'annals serve' },
  };
}

function parse(file: string, text: string): PackageJson {
  try {
    const content: unknown = JSON.parse(text.replace(/^\uFEFF/, ''));
    if (typeof content === 'object' && content !== null && !Array.isArray(content)) return content;
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
  }
  throw new SetupError(`${file} is not a JSON object. Mend it or remove it, and run this again.`);
}

function declared(content: PackageJson, name: string): string | undefined {
  return SECTIONS.map((section) => content[section]?.[name]).find(Boolean);
}

/** Where this very Annals comes from: the tarball, git URL or range that installed it, or else its folder. */
function sourceOf(root: string): string {
  const host = path.join(root, '../..');
  const file = path.join(host, 'package.json');
  const installed = path.basename(path.dirname(root)) === 'node_modules' && existsSync(file);
  const source = installed ? declared(parse(file, readFileSync(file, 'utf8')), 'annals') : undefined;
  if (source === undefined) return `file:${root}`;
  return source.startsWith('file:') ? `file:${path.resolve(host, source.slice('file:'.length))}` : source;
}
