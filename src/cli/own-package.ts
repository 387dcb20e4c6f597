import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';

export interface Manifest {
  readonly version: string;
  readonly peerDependencies?: Readonly<Record<string, string>>;
}

/** This copy of Annals. Its root is further up from the compiled files than from the source. */
export function ownPackage(): { readonly root: string; readonly manifest: Manifest } {
  const root = ['../..', '../../..']
    .map((up) => path.join(__dirname, up))
    .find((folder) => existsSync(path.join(folder, 'package.json')))!;
  return { root, manifest: JSON.parse(readFileSync(path.join(root, 'package.json'), 'utf8')) as Manifest };
}
