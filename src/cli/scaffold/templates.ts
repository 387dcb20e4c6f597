export const STARTER_MODEL = `import { Stored, VersionedEntity, VersionedRecord } from 'annals';

// Each entity that this file exports gets tables, queries, mutations and history.
@VersionedEntity({ description: 'Something written down.' })
export class Note extends VersionedRecord {
  @Stored('text', { index: true })
  title!: string;

  @Stored('text', { nullable: true })
  body!: string | null;
}
`;

export const TSCONFIG = `{
  "compilerOptions": {
    "target": "es2023",
    "module": "nodenext",
    "strict": true,
    "experimentalDecorators": true,
    "useDefineForClassFields": false,
    "skipLibCheck": true,
    "noEmit": true
  }
}
`;

export const GITIGNORE = `node_modules/
.annals/
.env
`;

export const README = `# An Annals project

A GraphQL API in which nothing is overwritten. Its entities are in \`model.ts\`.

\`\`\`sh
npm install
npx annals serve    # prints the URL to open
npx annals log      # what changed, and when
npx annals --help
\`\`\`

The data is in \`.annals/\`, unless \`DATABASE_URL\` names a PostgreSQL of your own. To deploy a change to the model, run
\`npx annals migration generate\`, commit the file, and run \`npx annals migrate\` there.
`;
