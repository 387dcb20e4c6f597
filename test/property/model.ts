import {
  Follows,
  Pinned,
  Reverse,
  Selective,
  Stored,
  Through,
  VersionedEntity,
  VersionedRecord,
  type Collection,
  type Defaulted,
  type Reference,
} from '../../src/index';

@VersionedEntity()
class Author extends VersionedRecord {
  @Stored('text', { nullable: true, unique: true }) name!: string | null;
  @Stored('int', { default: 1 }) rank!: Defaulted<number>;
  @Reverse(() => Book, 'writer') books!: Collection<Book>;
  @Through(() => Credit, 'author', 'book') credited!: Collection<Book>;
}

@VersionedEntity()
class Book extends VersionedRecord {
  @Stored('int', { nullable: true, index: true }) rank!: number | null;
  @Follows(() => Author, { nullable: true }) writer!: Reference<Author> | null;
  @Pinned(() => Author, { nullable: true }) signer!: Reference<Author> | null;
  @Selective(() => Author, { nullable: true }) editor!: Reference<Author> | null;
}

@VersionedEntity({ unique: [['author', 'book']] })
class Credit extends VersionedRecord {
  @Follows(() => Author) author!: Reference<Author>;
  @Follows(() => Book) book!: Reference<Book>;
}

export const entities = [Author, Book, Credit];
