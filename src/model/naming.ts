import pluralize from 'pluralize';

/** The PostgreSQL schema that holds every table. */
export const SCHEMA = 'annals';

export function snakeCase(name: string): string {
  return name.replace(/(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/g, '_').toLowerCase();
}

/** `BillingRate` gives `billingRate`, and `ICDCode` gives `icdCode`. */
export function lowerFirst(name: string): string {
  return name.replace(/^[A-Z](?:[A-Z]*(?![a-z]))?/, (capitals) => capitals.toLowerCase());
}

export function upperFirst(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1);
}

export function pluralOf(singular: string): string {
  const lastWord = singular.search(/[A-Z][^A-Z]*$|^[^A-Z]*$/);
  const plural = singular.slice(0, lastWord) + pluralize(singular.slice(lastWord));
  return plural === singular ? `${singular}List` : plural;
}
