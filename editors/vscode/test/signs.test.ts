import assert from "node:assert/strict";
import { test } from "node:test";
import { offerAfter } from "../src/signs";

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
