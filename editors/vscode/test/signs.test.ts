import assert from "node:assert/strict";
import { test } from "node:test";
import { expansionAfter, offerAfter } from "@nominal/common/signs";

void test("a backslash offers signs, and nothing else does", () => {
  assert.equal(offerAfter("assert \\fo", "nominal")?.typed, "\\fo");
  assert.equal(offerAfter("x\\_", "nominal")?.signs._1, "₁");
  assert.equal(offerAfter("assert fo", "nominal"), undefined);
  assert.equal(offerAfter("\\x. ", "lambda"), undefined);
});

void test("an escape in a string is left alone", () => {
  assert.equal(offerAfter('eval "a\\"b\\n', "nominal"), undefined);
  assert.equal(offerAfter('eval "a" \\n', "nominal")?.typed, "\\n");
  assert.equal(offerAfter('-- 5" \\n', "nominal")?.typed, "\\n");
});

void test("a λ-file is offered only its own signs", () => {
  assert.deepEqual(offerAfter("id = \\", "lambda")?.signs, { lambda: "λ", to: "→" });
});

void test("a space completes an exact name", () => {
  assert.deepEqual(expansionAfter("assert \\forall"), { typed: "\\forall", text: "∀" });
  assert.deepEqual(expansionAfter("(\\Gamma\\_1"), { typed: "\\Gamma\\_1", text: "Γ₁" });
  assert.equal(expansionAfter("`\\langle\\iota\\rangle")?.text, "⟨ι⟩");
  assert.equal(expansionAfter("\\new")?.text, "И");
  assert.equal(expansionAfter("\\new\\alpha")?.text, "И α");
  assert.equal(expansionAfter("\\Leftrightarrow")?.text, "⇔");
  assert.equal(expansionAfter("\\leftrightarrow")?.text, "↔");
});

void test("a space leaves prefixes and unknown names alone", () => {
  for (const line of ["\\", "\\fora", "\\foralls", "\\toString", "\\x\\_1", "\\to ", "forall"]) {
    assert.equal(expansionAfter(line), undefined, line);
  }
});

void test("a space leaves strings and comments alone", () => {
  for (const line of ['"\\to', '"a\\"\\to', "-- \\to", '"a" -- "b" \\to', '-- 5" \\to']) {
    assert.equal(expansionAfter(line), undefined, line);
  }
  assert.equal(expansionAfter('"--" \\to')?.text, "→");
});

void test("a rule's bar starts no comment", () => {
  for (const rule of [
    "rule a ---",
    "rule def\n  p -- eval\n  ---",
    'rule " "---" ?def --─',
    '-- 5"\neval "\nrule a p\nrule b ---',
  ]) {
    assert.equal(expansionAfter(`${rule} of(\\Gamma`)?.text, "Γ", rule);
  }
});

void test("other dashes do, in and around a rule", () => {
  for (const text of [
    "rule a --",
    "rule a --- p ---",
    "rule a ─── p\n---",
    "rule a\neval x ---",
    "-- rule a\n---",
    "eval rules ---",
  ]) {
    assert.equal(expansionAfter(`${text} \\to`), undefined, text);
  }
});

void test("a quotation holds no comments, so a space completes names in it", () => {
  for (const text of [
    "eval `",
    "eval `M --> ",
    "eval `M\n\n  -- ",
    'eval `"`" -- ',
    "eval `) $(f(`(`, 1)) -- ",
    "eval `$(`a -- ",
    "-- `\neval `a -- ",
    "rule a `eval ---` --- ",
  ]) {
    assert.equal(expansionAfter(`${text}\\to`)?.text, "→", text);
  }
});

void test("a string in a quotation, and a comment after one, are still left alone", () => {
  for (const text of [
    'eval `f "',
    "eval `a` -- ",
    "eval `$(f(`a`))` -- ",
    "eval `a $(b\n-- ",
    'eval "`" -- ',
    "rule a\nnotation A --- ",
  ]) {
    assert.equal(expansionAfter(`${text}\\to`), undefined, text);
  }
});
