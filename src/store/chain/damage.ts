export interface Place {
  readonly commit?: number;
  readonly table?: string;
  readonly key?: string;
}

/** Stored data that no writer could have left. It ends a verification, and never quotes content. */
export class Damage extends Error {
  override readonly name = 'Damage';

  constructor(
    readonly place: Place,
    message: string,
  ) {
    super(message);
  }
}
