import { Annals, serve } from '../../src/index';
import { entities as plain } from './model';
import { entities as timed } from './valid-time/model';

async function main() {
  const entities = [plain, timed].find(([first]) => first!.name === process.env.FIRST_ENTITY)!;
  const annals = await Annals.open({ entities, databaseUrl: process.env.DATABASE_URL! });
  process.stdout.write(`${(await serve(annals, { port: 0 })).url}\n`);
}

void main();
