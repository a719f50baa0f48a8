// Which assertion is taken for which after a change.

import assert from "node:assert/strict";
import { test } from "node:test";
import { Identities, type Edit } from "../src/testing/identities";

/** The ids for a text in which each capital is an assertion, and its own title. */
function idsIn(identities: Identities, text: string): string[] {
  const assertions = text.split("\n").flatMap((content, line) =>
    Array.from(content.matchAll(/[A-Z]/g), ({ 0: title, index: character }) => {
      const start = { line, character };
      return { uri: "", title, range: { start, end: start } };
    }),
  );
  return identities.identify(assertions).map(({ id }) => id);
}

function edit(from: [number, number], to: [number, number], text: string): Edit {
  const start = { line: from[0], character: from[1] };
  const end = { line: to[0], character: to[1] };
  return { range: { start, end }, text };
}

/** For each assertion of `after`, which of `before` it is, or -1. */
function origins(before: string, edits: Edit[], after: string): number[] {
  const identities = new Identities();
  const old = idsIn(identities, before);
  identities.noteEdits(edits);
  const ids = idsIn(identities, after);
  assert.equal(new Set(ids).size, ids.length);
  return ids.map((id) => old.indexOf(id));
}

void test("an assertion is not taken for a twin that is put before it", () => {
  assert.deepEqual(origins("A\nB", [edit([0, 0], [0, 0], "A\n")], "A\nA\nB"), [-1, 0, 1]);
  assert.deepEqual(origins(" A", [edit([0, 1], [0, 1], "A ")], " A A"), [-1, 0]);
  assert.deepEqual(origins(" A", [edit([0, 0], [0, 0], "A\r\n ")], "A\r\n  A"), [-1, 0]);
});

void test("nor for one that is deleted", () => {
  assert.deepEqual(origins("A\nA", [edit([0, 0], [1, 0], "")], "A"), [1]);
  assert.deepEqual(origins("  A\n A", [edit([0, 2], [1, 1], "")], "  A"), [1]);
});

void test("it stays itself when its title changes", () => {
  const edits = [edit([0, 0], [0, 0], "\n"), edit([1, 1], [1, 1], "x")];
  assert.deepEqual(origins("A", edits, "\nBx"), [0]);
});

void test("the title decides if the text is replaced, or changes on the disk", () => {
  assert.deepEqual(origins("A\nB", [edit([0, 0], [1, 1], "B\nA")], "B\nA"), [1, 0]);
  assert.deepEqual(origins("A\nB\nA", [], "C\nA\nA\nB"), [-1, 0, 2, 1]);
});

void test("one that comes back has its id again, which no other has had meanwhile", () => {
  const identities = new Identities();
  const [first] = idsIn(identities, "A");
  assert.notEqual(idsIn(identities, "B")[0], first);
  assert.equal(idsIn(identities, "B\nA")[1], first);
});
