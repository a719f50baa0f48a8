// What an editor and the live view's page say to each other.

/** A part of the document, such as a sort or a relation with its rules. */
export interface Block {
  /** It stays the same during typing. */
  id: string;
  /** One `<section>`. */
  html: string;
  /** Whether it is half typed, in which case `html` shows its source. */
  isBroken: boolean;
}

/** What is drawn for the cursor: derivations, or a reduction graph. */
export interface Focus {
  id: string;
  html: string;
}

/** A file, as the server has typeset it. */
export interface Drawing {
  /** The CSS for all the HTML. */
  style: string;
  blocks: Block[];
  /** The id of the block or rule that the cursor is in. */
  current: string | null;
  focus: Focus | null;
  /** Whether a property is still being searched, so that a later answer may say more. */
  isPending: boolean;
}

export type ToPage =
  | { kind: "drawing"; uri: string; drawing: Drawing }
  /** Why there is no drawing. */
  | { kind: "notice"; text: string };

export type FromPage =
  | { kind: "ready" }
  /** Go to the source of the element with this id. */
  | { kind: "open"; id: string }
  /** Show the reducts of a node of the graph. */
  | { kind: "expand"; node: number }
  /** Draw the graph of another relation. */
  | { kind: "choose"; relation: string };
