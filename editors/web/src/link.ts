// A file as the fragment of a link. Links are kept and sent on, so this format is for good.

import { fromBase64, gunzip, gzip, toBase64 } from "./bytes";
import { isFileName, type Source } from "./source";

const VERSION = "1";
/** A short link could otherwise unpack to more than the page can hold. */
const MOST_BYTES = 4 << 20;
/** Browsers refuse addresses of about twice this length. */
const LONGEST_FRAGMENT = 500_000;

/** It starts with `#`. A text that is too large has none. */
export async function fragmentOf({ name, text }: Source): Promise<string | undefined> {
  if (new Blob([text]).size > MOST_BYTES) return undefined;
  const fragment = `#v=${VERSION}&file=${name}&text=${toBase64(await gzip(text))}`;
  return fragment.length > LONGEST_FRAGMENT ? undefined : fragment;
}

/** Throws a message for the user. */
export async function sourceIn(fragment: string): Promise<Source> {
  const fields = new URLSearchParams(fragment.slice(1));
  const version = fields.get("v");
  if (version !== null && Number(version) > Number(VERSION)) {
    throw new Error("This link needs a later version of the playground.");
  }

  const damaged = new Error("This link cannot be read. It may have been cut short on its way.");
  const name = fields.get("file") ?? "";
  const packed = fields.get("text");
  if (version !== VERSION || !isFileName(name) || packed === null) throw damaged;
  try {
    const text = await gunzip(fromBase64(packed), MOST_BYTES);
    return { name, text: await text.text() };
  } catch {
    throw damaged;
  }
}
