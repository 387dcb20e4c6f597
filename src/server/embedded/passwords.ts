import { randomBytes } from 'node:crypto';
import { readFile, writeFile } from 'node:fs/promises';
import { type Cluster, ROLES, type Role } from './cluster';
import { EmbeddedDatabaseError, messageOf } from './embedded-database-error';

export type Passwords = Readonly<Record<Role, string>>;

export async function createPasswords(cluster: Cluster): Promise<Passwords> {
  const generate = (): string => randomBytes(24).toString('hex');
  const passwords = { superuser: generate(), owner: generate(), server: generate() };
  await writeFile(cluster.passwordFile, `${JSON.stringify(passwords, null, 2)}\n`, {
    mode: 0o600,
    flush: true,
  });
  return passwords;
}

export async function readPasswords(cluster: Cluster): Promise<Passwords> {
  try {
    const passwords = JSON.parse(await readFile(cluster.passwordFile, 'utf8')) as Record<string, unknown>;
    const missing = Object.keys(ROLES).find((role) => typeof passwords[role] !== 'string');
    if (missing) throw new Error(`"${missing}" is missing`);
    return passwords as Passwords;
  } catch (cause) {
    // A parser's message quotes the text around the fault, which here is a password.
    const reason = cause instanceof SyntaxError ? 'it is not JSON' : messageOf(cause);
    throw new EmbeddedDatabaseError(
      `Cannot read the embedded database's passwords from ${cluster.passwordFile}: ${reason}`,
      'Run as the user who created that file, or restore it from a backup.',
    );
  }
}
