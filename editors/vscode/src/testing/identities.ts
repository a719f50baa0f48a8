// Tells which assertion is which after a file has changed. VS Code keeps results by a test's id.

import type { Position, Range } from "vscode-languageclient/node";
import type { Assertion } from "./requests";

/** A change to the text, in the positions from before it. */
export interface Edit {
  range: Range;
  text: string;
}

/** An assertion as it was last listed. */
interface Known {
  id: string;
  title: string;
  /** There is none if it has left the file since. */
  start: Position | undefined;
}

/** The ids of the assertions of one file. */
export class Identities {
  /** Those in the file, in source order, and then those that have left and may come back. */
  private known: Known[] = [];
  /** Since the last listing. */
  private edits: Edit[] = [];

  noteEdits(edits: readonly Edit[]): void {
    for (const edit of edits) this.edits.push(edit);
  }

  /** For when the text has changed in some other way too. */
  forgetEdits(): void {
    this.edits = [];
  }

  /**
   * Gives each assertion the id of the one that the edits have moved to its place, or else of the
   * first that is left with its title, or else a new one.
   */
  identify(assertions: Assertion[]): (Assertion & { id: string })[] {
    const byPlace = this.followEdits();
    const moved = assertions.map(({ range }) => byPlace.get(keyOf(range.start)));
    const left = new Set(this.known);
    for (const known of moved) if (known) left.delete(known);

    const byTitle = new Map<string, Known[]>();
    for (const known of left)
      byTitle.set(known.title, [...(byTitle.get(known.title) ?? []), known]);

    let count = this.known.length;
    const identified = assertions.map((assertion, index) => {
      const known = moved[index] ?? byTitle.get(assertion.title)?.shift();
      if (known) left.delete(known);
      // With the title in it, an id does not inherit another's result from an earlier window.
      return { ...assertion, id: known?.id ?? `${String(count++)} ${assertion.title}` };
    });

    this.known = identified.map(({ id, title, range }) => ({ id, title, start: range.start }));
    for (const known of left) this.known.push({ ...known, start: undefined });
    this.forgetEdits();
    return identified;
  }

  /** With no edits nothing is known of places, as the file may have changed on the disk. */
  private followEdits(): Map<string, Known> {
    const byPlace = new Map<string, Known>();
    if (this.edits.length === 0) return byPlace;
    for (const known of this.known) {
      const start = this.edits.reduce(follow, known.start);
      if (start) byPlace.set(keyOf(start), known);
    }
    return byPlace;
  }
}

/** Where the character at `place` is after the edit, unless that replaces it. */
function follow(place: Position | undefined, { range, text }: Edit): Position | undefined {
  if (place === undefined || isBefore(place, range.start)) return place;
  if (isBefore(place, range.end)) return undefined;

  const lines = text.split("\n");
  const line = place.line - range.end.line + range.start.line + lines.length - 1;
  if (place.line > range.end.line) return { line, character: place.character };
  const end = (lines.length === 1 ? range.start.character : 0) + (lines.at(-1)?.length ?? 0);
  return { line, character: end + place.character - range.end.character };
}

function isBefore(one: Position, other: Position): boolean {
  return one.line === other.line ? one.character < other.character : one.line < other.line;
}

function keyOf({ line, character }: Position): string {
  return `${String(line)}:${String(character)}`;
}
