// The TextMate grammars, in the engine that VS Code runs them with.

import assert from "node:assert/strict";
import * as fs from "node:fs";
import { test } from "node:test";
import * as oniguruma from "vscode-oniguruma";
import * as textmate from "vscode-textmate";
import lambda from "../languages/lambda.configuration.json";
import nominal from "../languages/nominal.configuration.json";

const registry = new textmate.Registry({
  onigLib: oniguruma
    .loadWASM(fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")))
    .then(() => oniguruma),
  loadGrammar(scope) {
    const file = `languages/${scope.replace("source.", "")}.tmLanguage.json`;
    return Promise.resolve(textmate.parseRawGrammar(fs.readFileSync(file, "utf8"), file));
  },
});

const SHORT_NAMES: Record<string, string> = {
  "comment.block": "comment",
  "comment.line": "comment",
  "comment.line.double-dash": "comment",
  "constant.character.escape": "escape",
  "constant.language": "literal",
  "constant.numeric": "literal",
  "entity.name.function": "function",
  "entity.name.function.label": "label",
  "entity.name.type": "upper",
  "entity.name.type.parameter": "unknown",
  "invalid.illegal": "invalid",
  "invalid.illegal.escape": "invalid",
  "invalid.illegal.reserved": "invalid",
  "keyword.control": "keyword",
  "keyword.control.quantifier": "keyword",
  "keyword.control.step": "step",
  "keyword.operator": "sign",
  "keyword.operator.bar": "bar",
  "keyword.operator.expression": "keyword",
  "punctuation.section.embedded": "quote",
  "storage.modifier": "keyword",
  "storage.type": "keyword",
  "storage.type.function": "lambda",
  "string.quoted.double": "string",
  "variable.language.hole": "hole",
  "variable.parameter": "binder",
};

/** Marks each token as `kind⟨text⟩`. Plain names and punctuation stay as they are. */
async function mark(language: string, source: string): Promise<string> {
  const grammar = await registry.loadGrammar(`source.${language}`);
  assert(grammar);
  let state = textmate.INITIAL;
  const lines = source.split("\n").map((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    const marked = tokens.map(({ startIndex, endIndex, scopes }) => {
      const text = line.slice(startIndex, endIndex);
      const kind = SHORT_NAMES[scopes.at(-1)?.replace(`.${language}`, "") ?? ""];
      return kind === undefined ? text : `${kind}⟨${text}⟩`;
    });
    return marked.join("");
  });
  return lines.join("\n");
}

const MARKED = {
  nominal: [
    "keyword⟨data⟩ upper⟨Term⟩ sign⟨=⟩ upper⟨Var⟩(upper⟨Atom⟩) sign⟨|⟩ upper⟨Lam⟩(upper⟨Atom⟩. upper⟨Term⟩)",
    "keyword⟨equivariant⟩ keyword⟨def⟩ function⟨t'⟩ sign⟨=⟩ function⟨supp⟩(x) comment⟨-- def⟩",
    "keyword⟨assert⟩ a sign⟨#⟩ unknown⟨?X⟩ sign⟨|-⟩ (a sign⟨<->⟩ b) unknown⟨?X⟩ sign⟨==⟩ t[a sign⟨:=⟩ n]",
    "keyword⟨И⟩ 𝕒. keyword⟨∀⟩ α₁ sign⟨♯⟩ upper⟨Γ′⟩ sign⟨≈⟩ upper⟨Иa⟩",
    "new' undef x if₁ x1 define keyword⟨not⟩ literal⟨true⟩ literal⟨12⟩ invalid⟨where⟩",
    "function⟨map⟩(keyword⟨fun⟩ (x, y) sign⟨->⟩ x, funs) f: keyword⟨fun⟩(upper⟨A⟩, upper⟨B⟩): upper⟨C⟩",
    "upper⟨Var⟩(x) sign⟨|⟩ x keyword⟨as⟩ as' keyword⟨if⟩ p sign⟨<=>⟩ q sign⟨⇔⟩ m sign⟨<=⟩ n",
    "function⟨f⟩(xsign⟨?⟩)sign⟨?⟩ sign⟨==⟩ unknown⟨?X⟩sign⟨?⟩ unknown⟨?_⟩",
    "upper⟨Var⟩(hole⟨_⟩) sign⟨->⟩ hole⟨_⟩ _x x_ _' _₁",
    "upper⟨Fun⟩(upper⟨List⟩sign⟨<⟩upper⟨A⟩sign⟨>⟩. upper⟨S⟩) [x, y]. (xs). upper⟨X⟩. body",
    "function⟨supply⟩(literal⟨0⟩) function⟨fresh⟩(t) fresh",
    "upper⟨A⟩ sign⟨|⟩comment⟨-- not a turnstile⟩",
    'string⟨"⟩string⟨--⟩escape⟨\\"⟩escape⟨\\u{3bb}⟩invalid⟨\\q⟩string⟨"⟩ x',
    'string⟨"⟩string⟨unclosed⟩\nkeyword⟨eval⟩ x',
    "keyword⟨rel⟩ function⟨of⟩sign⟨<⟩upper⟨A⟩sign⟨>⟩(upper⟨A⟩) keyword⟨query⟩ keyword⟨upto⟩ literal⟨2⟩ rules x_rule",
    "keyword⟨assert⟩ function⟨safe⟩: p keyword⟨assert⟩ x sign⟨::⟩ xs",
    "keyword⟨exists⟩ (x: upper⟨A⟩). keyword⟨exists⟩(upper⟨M⟩ : upper⟨A⟩). keyword⟨∃⟩ exists coexists (x: y)",
    "keyword⟨def⟩ function⟨exists⟩(x: upper⟨A⟩) sign⟨=⟩ function⟨exists⟩(x sign⟨::⟩ xs)",
    "keyword⟨rule⟩ label⟨refl⟩ bar⟨---⟩ function⟨steps⟩(upper⟨M⟩) comment⟨--- x⟩",
    "keyword⟨rule⟩ label⟨T-App⟩\n  p comment⟨-- a --- rule⟩\n\n  bar⟨-----⟩\n  q\ncomment⟨-----⟩",
    "keyword⟨rule⟩ label⟨ξ₁⟩bar⟨───⟩q\nkeyword⟨rule⟩ label⟨∀R⟩bar⟨--─⟩q",
    "keyword⟨rule⟩ label⟨if⟩ keyword⟨if⟩ p bar⟨---⟩ q\nkeyword⟨rule⟩ label⟨def⟩ p bar⟨---⟩ q",
    'keyword⟨rule⟩ label⟨"⟩ string⟨"⟩string⟨---⟩string⟨"⟩ unknown⟨?def⟩ undef bar⟨---⟩ q',
    "keyword⟨rule⟩ comment⟨-- later⟩\n  label⟨a⟩comment⟨-- b⟩\n  p bar⟨---⟩ q",
    "keyword⟨rule⟩\nlabel⟨a⟩\nb\nbar⟨---⟩",
    "keyword⟨rule⟩ bar⟨---⟩ q comment⟨---⟩",
    "keyword⟨rule⟩ label⟨a⟩ p\nkeyword⟨eval⟩ x comment⟨--- y⟩",
    "keyword⟨rule⟩ label⟨a⟩ p\nkeyword⟨rule⟩ label⟨b⟩ bar⟨---⟩ q comment⟨--- y⟩",
    "keyword⟨rule⟩\n  keyword⟨eval⟩ x\ncomment⟨--- y⟩",
    "keyword⟨notation⟩ upper⟨Pair⟩(left, right) sign⟨=⟩ quote⟨`⟩left * rightquote⟨`⟩ keyword⟨left⟩ literal⟨7⟩ right",
    "keyword⟨notation⟩ upper⟨A⟩ sign⟨=⟩\n  quote⟨`⟩aquote⟨`⟩keyword⟨right⟩ literal⟨1⟩ comment⟨-- left⟩",
    "keyword⟨notation⟩ upper⟨A⟩ sign⟨=⟩ quote⟨`⟩aquote⟨`⟩ lefty\nkeyword⟨eval⟩ quote⟨`⟩aquote⟨`⟩ left notations",
    "keyword⟨notation⟩ upper⟨A⟩\nkeyword⟨eval⟩ quote⟨`⟩aquote⟨`⟩ left",
    "quote⟨`⟩if M --> def -- x1 literal⟨2⟩ unknown⟨?T⟩quote⟨`⟩ comment⟨-- `a⟩",
    'quote⟨`⟩f string⟨"⟩string⟨`$(⟩string⟨"⟩quote⟨`⟩ string⟨"⟩string⟨`⟩string⟨"⟩ keyword⟨if⟩',
    "quote⟨`⟩(quote⟨$(⟩keyword⟨if⟩ function⟨f⟩(quote⟨`⟩if) quote⟨$(⟩upper⟨A⟩quote⟨)⟩quote⟨`⟩)quote⟨)⟩ if)quote⟨`⟩ keyword⟨if⟩",
    "quote⟨`⟩quote⟨$(⟩x comment⟨-- y⟩quote⟨)⟩ ifquote⟨`⟩ keyword⟨if⟩",
    "quote⟨`⟩a\n\n  def --\n\tbquote⟨`⟩ keyword⟨if⟩",
    "quote⟨`⟩a\nkeyword⟨eval⟩ quote⟨`⟩quote⟨$(⟩(quote⟨`⟩b\ncomment⟨-- c⟩\n  keyword⟨if⟩",
    "quote⟨`⟩a\nquote⟨`⟩ifquote⟨`⟩ keyword⟨if⟩",
    "keyword⟨rule⟩ label⟨a⟩ quote⟨`⟩M ---> evalquote⟨`⟩ bar⟨---⟩ quote⟨`⟩M --- Nquote⟨`⟩ comment⟨--- x⟩",
    "keyword⟨rule⟩ label⟨a⟩ p\nkeyword⟨notation⟩ upper⟨A⟩ comment⟨--- y⟩",
  ],
  lambda: [
    "function⟨nil?⟩ sign⟨=⟩ lambda⟨\\⟩binder⟨f x⟩sign⟨.⟩ f x",
    "function⟨+⟩sign⟨:=⟩lambda⟨λ⟩binder⟨m⟩sign⟨->⟩lambda⟨ƛ⟩ binder⟨n⟩ m",
    "lambda⟨\\⟩binder⟨x⟩lambda⟨\\⟩binder⟨y⟩ x",
    "keyword⟨let⟩ function⟨2⟩ sign⟨=⟩ inner; keyword⟨in⟩ let-in if",
    "a-b/c:dcomment⟨--x⟩\ncomment⟨# x⟩\nxcomment⟨// x⟩",
    "invalid⟨[⟩xinvalid⟨]⟩",
    "comment⟨{-⟩comment⟨{-⟩comment⟨-}⟩\ncomment⟨let ⟩comment⟨-}⟩ x",
    "comment⟨/*⟩comment⟨ f x = /* y⟩\ncomment⟨*/⟩ a/*b; comment⟨/*⟩comment⟨ x = y ⟩comment⟨*/⟩",
    "comment⟨/*⟩comment⟨====⟩\ncomment⟨*/⟩ x",
    "function⟨/*⟩ sign⟨=⟩ x\n/* y\nkeyword⟨let⟩",
    'keyword⟨import⟩ string⟨"a--b"⟩; keyword⟨include⟩string⟨"c"⟩\nimport x',
    "function⟨f⟩ binder⟨x y⟩ sign⟨=⟩ x; function⟨g⟩ binder⟨z⟩sign⟨:=⟩z",
    "keyword⟨let⟩ function⟨f⟩ binder⟨x⟩ sign⟨=⟩ g x function⟨h⟩ sign⟨=⟩ f",
    "x keyword⟨in⟩ keyword⟨let⟩ function⟨y⟩ sign⟨=⟩ x\n; function⟨z⟩ sign⟨=⟩ y",
    "eval x\nfunction⟨conf⟩ binder⟨x⟩ sign⟨:=⟩ x\nfunction⟨<b⟩sign⟨=⟩b>",
    "keyword⟨eval⟩ function⟨one⟩ sign⟨:⟩\nf xstep⟨=b>⟩y step⟨<n*=⟩ z step⟨=n*:w>⟩ z",
    "keyword⟨conf⟩ function⟨one⟩sign⟨:⟩ x\nkeyword⟨let⟩ function⟨x#1⟩ sign⟨=⟩ lambda⟨\\⟩binder⟨in y⟩ sign⟨->⟩ evalλ comment⟨-- let⟩",
    "keyword⟨eval⟩ function⟨one⟩ sign⟨:⟩ comment⟨{-⟩comment⟨ {- ⟩comment⟨-}⟩ x",
  ],
};

const MARK = new RegExp(`(?:${Object.values(SHORT_NAMES).join("|")})⟨(.*?)⟩`, "g");

for (const [language, cases] of Object.entries(MARKED)) {
  for (const expected of cases) {
    const source = expected.replace(MARK, "$1");
    void test(`${language}: ${JSON.stringify(source)}`, async () => {
      assert.equal(await mark(language, source), expected);
    });
  }
}

void test("a quotation is no string or comment, in which VS Code would not complete", async () => {
  const grammar = await registry.loadGrammar("source.nominal");
  assert(grammar);
  const { tokens } = grammar.tokenizeLine("`λx. f $(g) -- x`", textmate.INITIAL);
  for (const { scopes } of tokens) {
    assert(scopes.includes("meta.quotation.nominal"));
    assert.doesNotMatch(scopes.join(" "), /\b(?:string|comment)\b/);
  }
});

// Each line is a language, a kind and its spellings. The tests of `syntax` keep it up to date.
const VOCABULARY = fs
  .readFileSync("../vocabulary.txt", "utf8")
  .trim()
  .split("\n")
  .map((line) => {
    const [language = "", kind = "", ...spellings] = line.split(" ");
    return { language, kind, spellings };
  });

for (const { language, kind, spellings } of VOCABULARY) {
  void test(`${language}: each ${kind} of the vocabulary`, async () => {
    for (const spelling of spellings) {
      assert.equal(await mark(language, spelling), `${kind}⟨${spelling}⟩`);
    }
  });
}

for (const language of Object.keys(MARKED)) {
  void test(`${language}: no other word of the grammar is special`, async () => {
    const own = VOCABULARY.filter((line) => line.language === language);
    const known = own.flatMap((line) => line.spellings);
    const grammar = fs.readFileSync(`languages/${language}.tmLanguage.json`, "utf8");
    for (const word of new Set(grammar.match(/[a-z]+/g))) {
      if (!known.includes(word)) assert.equal(await mark(language, word), word);
    }
  });
}

function words({ wordPattern }: typeof lambda | typeof nominal, text: string): string[] {
  return text.match(new RegExp(wordPattern.pattern, `g${wordPattern.flags}`)) ?? [];
}

void test("a word is a whole name", () => {
  assert.deepEqual(words(nominal, "Lam(𝕒. t'+α₁, ?X)"), ["Lam", "𝕒", "t'", "α₁", "?X"]);
  assert.deepEqual(words(lambda, "nil?:=λx.(+ 4k a-b)"), ["nil?", "x", "+", "4k", "a-b"]);
});
