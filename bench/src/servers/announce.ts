/** Starts a server on the database in the environment, prints its URL, and exits when standard input closes. */
export function announce(start: (databaseUrl: string) => Promise<string>): void {
  process.stdin.on('end', () => process.exit()).resume();
  void start(process.env.DATABASE_URL!).then(console.log);
}
