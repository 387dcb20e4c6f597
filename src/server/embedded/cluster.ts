import path from 'node:path';

/** Where the parts of one cluster lie. They share a directory, so that one rename publishes them all. */
export interface Cluster {
  readonly root: string;
  /** PostgreSQL's own data directory. */
  readonly data: string;
  readonly passwordFile: string;
  readonly logFile: string;
}

export const HOST = '127.0.0.1';
export const DATABASE = 'annals';
export const ROLES = { superuser: 'postgres', owner: 'annals_owner', server: 'annals_server' } as const;

export type Role = keyof typeof ROLES;

export function clusterAt(root: string): Cluster {
  return {
    root,
    data: path.join(root, 'data'),
    passwordFile: path.join(root, 'passwords.json'),
    logFile: path.join(root, 'postgres.log'),
  };
}
