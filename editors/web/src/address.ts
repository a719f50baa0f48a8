// Keeps the file in the page's address, so that a reload or a link brings it back.

import { fragmentOf, sourceIn } from "./link";
import type { Source } from "./source";

/** Browsers limit how often a page may change its address. */
const PAUSE_MS = 400;

/**
 * The address lags behind the typing. Until it has caught up, or if the text is too large for it,
 * the tab's storage holds a draft, under the fragment that the address still has.
 */
export class Address {
  /** What the address does not hold yet. */
  private draft: Source | undefined;
  private isDraftStored = false;
  private timer: number | undefined;

  constructor() {
    window.addEventListener("beforeunload", (event) => {
      if (this.draft !== undefined && !this.isDraftStored) event.preventDefault();
    });
  }

  /** The file that the address stands for, if any. Throws a message if its link is bad. */
  async read(): Promise<Source | undefined> {
    this.draft = undefined;
    const draft = storedDraft();
    if (draft !== undefined) {
      this.keep(draft);
      return draft;
    }
    return location.hash === "" ? undefined : sourceIn(location.hash);
  }

  keep(source: Source): void {
    this.draft = source;
    this.isDraftStored = storeDraft(source);
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.catchUp(), PAUSE_MS);
  }

  /** Whether the address now holds the file. */
  async catchUp(): Promise<boolean> {
    const { draft } = this;
    if (draft === undefined) return true;
    const fragment = await fragmentOf(draft);
    if (this.draft !== draft) return this.catchUp();
    if (fragment === undefined) return false;

    const key = draftKey();
    history.replaceState(null, "", fragment);
    this.draft = undefined;
    storage()?.removeItem(key);
    return true;
  }

  /** Starts a new entry in the history, so that Back returns to the file so far. */
  async push(source: Source): Promise<void> {
    await this.catchUp();
    history.pushState(null, "", await fragmentOf(source));
    this.draft = undefined;
  }
}

function draftKey(): string {
  return `nominal draft ${location.pathname}${location.hash}`;
}

function storedDraft(): Source | undefined {
  const json = storage()?.getItem(draftKey());
  return json ? (JSON.parse(json) as Source) : undefined;
}

function storeDraft(source: Source): boolean {
  try {
    sessionStorage.setItem(draftKey(), JSON.stringify(source));
    return true;
  } catch {
    return false;
  }
}

/** A browser may forbid it. */
function storage(): Storage | undefined {
  try {
    return sessionStorage;
  } catch {
    return undefined;
  }
}
