// The line at the bottom: what the analysis is doing, and messages for the user.

import { part } from "./elements";

const activity = part("activity", HTMLElement);
const message = part("message", HTMLElement);

/** An empty text says that all is done. */
export function showActivity(text: string): void {
  activity.textContent = text;
}

/** It stays until the next edit. */
export function tell(text: string): void {
  message.textContent = text;
  message.classList.remove("bad");
}

export function warn(text: string): void {
  message.textContent = text;
  message.classList.add("bad");
}
