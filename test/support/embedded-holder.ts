// A process for tests to kill: it opens the cluster in the given directory, prints the URLs, and on SIGINT
// runs one query before it stops, as a server that drains would.
import { startEmbeddedDatabase } from '../../src/server/embedded/embedded-database';
import { sql } from './sql';

void startEmbeddedDatabase({ dataDir: process.argv[2]! }).then((database) => {
  process.once('SIGINT', () => void sql(database.ownerUrl, 'SELECT').finally(() => database.stop()));
  console.log(JSON.stringify(database));
});
