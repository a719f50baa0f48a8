// The one file that the playground has.

export interface Source {
  /** Its extension gives its language. */
  name: string;
  text: string;
}

export function isFileName(name: string): boolean {
  return /^[\w-]{1,60}\.(nom|lam|lc)$/.test(name);
}

/** Whether it is a λ file, which an Elsa script also is. */
export function isLambda({ name }: Source): boolean {
  return !name.endsWith(".nom");
}

export function uriOf({ name }: Source): string {
  return `playground:${name}`;
}
