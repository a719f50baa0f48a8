-- What works with no server: installing, file types, syntax and help.
local harness = dofile(vim.fs.dirname(arg[0]) .. "/harness.lua")
local test, TEXT = harness.test, harness.TEXT

local NO_SERVER = "vim.g.nominal_autostart = false\n"

local function on_runtime_path(folder)
  return ("vim.opt.runtimepath:prepend(%q)"):format(harness.repository .. folder)
end

-- Every plugin manager does one of these.
for way, options in vim.spairs({
  ["as a package"] = { init = "" },
  ["by :packadd"] = { package = "opt", init = "vim.cmd.packadd('nominal')" },
  ["by its root on the runtime path"] = { package = "opt", init = on_runtime_path("") },
  ["by its own folder on the runtime path"] = { package = "opt", init = on_runtime_path("/editors/neovim") },
}) do
  local installed = { file = "terms.nom", package = options.package, init = NO_SERVER .. options.init }
  test("installs " .. way, installed, function(editor)
    editor:expect("{ vim.bo.filetype, vim.b.current_syntax, vim.bo.commentstring }", { "nominal", "nominal", "-- %s" })
    editor:expect("vim.lsp.config.nominal.cmd", { "nominal", "lsp" })
    editor:command("help nominal-settings")
    editor:expect("vim.fn.expand('%:t')", "nominal.txt")
    editor:command("checkhealth nominal")
    editor:expect_containing(TEXT, "OK .nom files have the type `nominal`")
  end)
end

test("the help tags are up to date", { init = NO_SERVER }, function(editor)
  -- They are committed because plugin managers make tags only for a doc/ at the root.
  local doc = harness.repository .. "/editors/neovim/doc"
  vim.fn.writefile(vim.fn.readfile(doc .. "/nominal.txt"), editor.folder .. "/nominal.txt")
  editor:command("helptags .")
  editor:expect("vim.fn.readfile('tags')", vim.fn.readfile(doc .. "/tags"))
end)

test("takes the extensions of λ files", { init = NO_SERVER, file = "constant.lam" }, function(editor)
  editor:expect("vim.bo.filetype", "lambda")
  editor:press("gcc")
  editor:expect(TEXT, [[-- const = \x. \y. x]])
  for _, file in ipairs({ "new.lc", "new.lambda", "new.lamb" }) do
    editor:command("edit " .. file)
    editor:expect("vim.bo.filetype", "lambda")
  end
end)

test("gives an Elsa script its own type, and comments", { init = NO_SERVER, file = "proofs.lc" }, function(editor)
  editor:expect("{ vim.bo.filetype, vim.b.current_syntax }", { "elsa", "elsa" })
  editor:press("gcc")
  editor:expect("vim.fn.getline(1)", [[-- let first = \a b -> a]])
end)

for place, method in vim.spairs({ before = "prepend", after = "append" }) do
  test("gives way to a plugin for Elsa that loads " .. place .. " it", { init = NO_SERVER }, function(editor)
    local other = editor.folder .. "/other"
    for file, lines in pairs({
      ["/syntax/elsa.vim"] = { "if exists('b:current_syntax') | finish | endif", "let b:current_syntax = 'other'" },
      ["/ftplugin/elsa.vim"] = {
        "if exists('b:did_ftplugin') | finish | endif",
        "let b:did_ftplugin = 1",
        "setlocal commentstring={-%s-}",
      },
    }) do
      vim.fn.mkdir(vim.fs.dirname(other .. file), "p")
      vim.fn.writefile(lines, other .. file)
    end
    editor:run(("vim.opt.runtimepath:%s(...)"):format(method), other)
    editor:command("edit proofs.lc")
    editor:expect("{ vim.b.current_syntax, vim.bo.commentstring }", { "other", "{-%s-}" })
  end)
end

--- Checks the syntax group of both ends of each piece, in a line made of the pieces.
local function check_syntax(editor, pieces)
  local line = vim.iter(pieces):fold("", function(text, piece)
    return text .. piece[1]
  end)
  editor:run("vim.api.nvim_set_current_line(...)", line)
  local column = 1
  for _, piece in ipairs(pieces) do
    for _, offset in ipairs({ 0, #piece[1] - 1 }) do
      editor:expect(("vim.fn.synIDattr(vim.fn.synID(1, %d, 1), 'name')"):format(column + offset), piece[2] or "")
    end
    column = column + #piece[1]
  end
end

--- The highlight groups that each kind of token may have.
local GROUPS = {
  comment = { "Comment" },
  invalid = { "Error" },
  keyword = { "Keyword", "Conditional", "Include" },
  lambda = { "Keyword" },
  literal = { "Boolean" },
  sign = { "Operator" },
}

--- The groups that the first and the last byte of `text` are linked to, on a line of its own.
local function groups_of(editor, text)
  return editor:run([[
    local text = ...
    vim.api.nvim_set_current_line(text)
    return vim.tbl_map(function(column)
      local name = vim.fn.synIDattr(vim.fn.synID(1, column, 1), "name")
      return name ~= "" and vim.api.nvim_get_hl(0, { name = name }).link or "none"
    end, { 1, #text })
  ]], text)
end

for language, file in vim.spairs({ nominal = "new.nom", lambda = "new.lam" }) do
  test("colours the vocabulary of " .. language, { init = NO_SERVER, file = file }, function(editor)
    editor:expect("vim.b.current_syntax", language)

    -- Each line is a language, a kind and its spellings. The tests of `syntax` keep it up to date.
    local known = {}
    for line in io.lines(harness.repository .. "/editors/vocabulary.txt") do
      local kind, spellings = line:match("^" .. language .. " (%S+) (.*)")
      for spelling in (spellings or ""):gmatch("[^ ]+") do
        known[spelling] = true
        for _, group in ipairs(groups_of(editor, spelling)) do
          assert(vim.list_contains(GROUPS[kind], group), ("%s has the group %s"):format(spelling, group))
        end
      end
    end
    assert(known.let, "the vocabulary was not read")

    local grammar = vim.fn.readfile(("%s/editors/neovim/syntax/%s.vim"):format(harness.repository, language))
    for word in table.concat(grammar, " "):gmatch("%l+") do
      assert(known[word] or groups_of(editor, word)[1] == "none", word .. " is not in the vocabulary")
    end
  end)
end

test("colours .nom", { init = NO_SERVER, file = "new.nom" }, function(editor)
  check_syntax(editor, {
    { "def", "nominalKeyword" },
    { " " },
    { "t'", "nominalDefinition" },
    { " new' x1 " },
    { "И", "nominalKeyword" },
    { " a. a " },
    { "#", "nominalOperator" },
    { "Var", "nominalUpper" },
    { "(" },
    { "?X", "nominalUnknown" },
    { "<->", "nominalOperator" },
    { "12", "nominalNumber" },
    { [["a\"--"]], "nominalString" },
    { "-- def", "nominalComment" },
  })
end)

test("colours functions, patterns and holes", { init = NO_SERVER, file = "new.nom" }, function(editor)
  check_syntax(editor, {
    { "fun", "nominalKeyword" },
    { "(" },
    { "A", "nominalUpper" },
    { ") funs " },
    { "as", "nominalKeyword" },
    { " as' " },
    { "<=>", "nominalOperator" },
    { "p" },
    { "⇔", "nominalOperator" },
    { "f(x)" },
    { "?", "nominalOperator" },
    { " " },
    { "?X", "nominalUnknown" },
    { "?", "nominalOperator" },
    { "(" },
    { "_", "nominalHole" },
    { ") " },
    { "_x_" },
    { " " },
    { "List", "nominalUpper" },
    { "<", "nominalOperator" },
    { "A", "nominalUpper" },
    { ">", "nominalOperator" },
    { ". " },
    { "S", "nominalUpper" },
  })
end)

--- The buffer's text, with each run of one coloured syntax group as `Group⟨text⟩`.
local MARKED = [[table.concat(vim.iter(ipairs(vim.fn.getline(1, "$"))):map(function(row, line)
  local marked, last = "", ""
  for column = 1, #line + 1 do
    local id = vim.fn.synID(row, column, 1)
    local group = vim.fn.synIDtrans(id) == id and "" or vim.fn.synIDattr(id, "name"):gsub("^%l+", "")
    if group ~= last then
      marked = marked .. (last ~= "" and "⟩" or "") .. (group ~= "" and group .. "⟨" or "")
    end
    marked, last = marked .. line:sub(column, column), group
  end
  return marked
end):totable(), "\n")]]

--- Checks that each text, without its marks, is coloured as it is marked.
local function check_marked(editor, texts)
  for _, expected in ipairs(texts) do
    local source = expected:gsub("%u%a+⟨(.-)⟩", "%1")
    editor:run("vim.api.nvim_buf_set_lines(0, 0, -1, false, ...)", vim.split(source, "\n"))
    editor:expect(MARKED, expected)
  end
end

test("colours relations, rules and queries", { init = NO_SERVER, file = "new.nom" }, function(editor)
  check_marked(editor, {
    "Keyword⟨rel⟩ Definition⟨of⟩(Upper⟨A⟩) Keyword⟨query⟩ rules x_rule",
    "Keyword⟨assert⟩ Assertion⟨safe⟩: p Keyword⟨assert⟩ x Operator⟨::⟩ xs",
    "Keyword⟨exists⟩ (x: Upper⟨A⟩). Keyword⟨exists⟩(Upper⟨M⟩ : Upper⟨A⟩). Keyword⟨∃⟩ exists coexists (x: y)",
    "Keyword⟨def⟩ Definition⟨exists⟩(x: Upper⟨A⟩) Operator⟨=⟩ exists(x Operator⟨::⟩ xs)",
    "Keyword⟨rule⟩ Label⟨refl⟩ Bar⟨---⟩ steps(Upper⟨M⟩) Comment⟨--- x⟩",
    "Keyword⟨rule⟩ Label⟨T-App⟩\n  p Comment⟨-- a --- rule⟩\n\n  Bar⟨-----⟩\n  q\nComment⟨-----⟩",
    "Keyword⟨rule⟩ Label⟨ξ₁⟩Bar⟨───⟩q\nKeyword⟨rule⟩ Label⟨∀R⟩Bar⟨--─⟩q",
    "Keyword⟨rule⟩ Label⟨if⟩ Conditional⟨if⟩ p Bar⟨---⟩ q\nKeyword⟨rule⟩ Label⟨def⟩ p Bar⟨---⟩ q",
    'Keyword⟨rule⟩ Label⟨"⟩ String⟨"---"⟩ Unknown⟨?def⟩ undef Bar⟨---⟩ q',
    "Keyword⟨rule⟩ LabelComment⟨-- later⟩\n  Label⟨a⟩Comment⟨-- b⟩\n  p Bar⟨---⟩ q",
    "Keyword⟨rule⟩\nLabel⟨a⟩\nb\nBar⟨---⟩",
    "Keyword⟨rule⟩ Bar⟨---⟩ q Comment⟨---⟩",
    "Keyword⟨rule⟩ Label⟨a⟩ p\nKeyword⟨eval⟩ x Comment⟨--- y⟩",
    "Keyword⟨rule⟩ Label⟨a⟩ p\nKeyword⟨rule⟩ Label⟨b⟩ Bar⟨---⟩ q Comment⟨--- y⟩",
    "Keyword⟨rule⟩\n  Keyword⟨eval⟩ x\nComment⟨--- y⟩",
  })
end)

test("colours notations and quotations", { init = NO_SERVER, file = "new.nom" }, function(editor)
  check_marked(editor, {
    "Keyword⟨notation⟩ Upper⟨P⟩(left, right) Operator⟨=⟩ Quote⟨`⟩left * rightQuote⟨`⟩ Side⟨left⟩ Number⟨7⟩ right",
    "Keyword⟨notation⟩ Upper⟨A⟩ Operator⟨=⟩\n  Quote⟨`⟩aQuote⟨`⟩Side⟨right⟩ Number⟨1⟩ Comment⟨-- left⟩",
    "Keyword⟨notation⟩ Upper⟨A⟩ Operator⟨=⟩ Quote⟨`⟩aQuote⟨`⟩ lefty\nKeyword⟨eval⟩ Quote⟨`⟩aQuote⟨`⟩ left notations",
    "Keyword⟨notation⟩ Upper⟨A⟩\nKeyword⟨eval⟩ Quote⟨`⟩aQuote⟨`⟩ left",
    "Quote⟨`⟩if M --> def -- x1 Number⟨2⟩ Unknown⟨?T⟩Quote⟨`⟩ Comment⟨-- `a⟩",
    'Quote⟨`⟩f String⟨"`$("⟩Quote⟨`⟩ String⟨"`"⟩ Keyword⟨let⟩',
    "Quote⟨`⟩(Quote⟨$(⟩Keyword⟨let⟩ f(Quote⟨`⟩let) Quote⟨$(⟩Upper⟨A⟩Quote⟨)`⟩)Quote⟨)⟩ let)Quote⟨`⟩ Keyword⟨let⟩",
    "Quote⟨`$(⟩x SplicedComment⟨-- y⟩Quote⟨)⟩ letQuote⟨`⟩ Keyword⟨let⟩",
    "Quote⟨`⟩a\n\n  def --\n\tbQuote⟨`⟩ Keyword⟨let⟩",
    "Quote⟨`⟩a\nKeyword⟨eval⟩ Quote⟨`$(⟩(Quote⟨`⟩b\nComment⟨-- c⟩\n  Keyword⟨let⟩",
    "Quote⟨`⟩a\nQuote⟨`⟩letQuote⟨`⟩ Keyword⟨let⟩",
    "Keyword⟨rule⟩ Label⟨a⟩ Quote⟨`⟩M ---> evalQuote⟨`⟩ Bar⟨---⟩ Quote⟨`⟩M --- nQuote⟨`⟩ Comment⟨--- x⟩",
    "Keyword⟨rule⟩ Label⟨a⟩ p\nKeyword⟨notation⟩ Upper⟨A⟩ Comment⟨--- y⟩",
  })
end)

test("continues a comment, but not a bar", { init = NO_SERVER, file = "new.nom" }, function(editor)
  editor:command("setlocal formatoptions+=r")
  editor:press("irule a<CR>---<CR>p(1)<CR>-- one<CR>two<Esc>")
  editor:expect(TEXT, "rule a\n---\np(1)\n-- one\n-- two")
  editor:press("kJgg3J")
  editor:expect(TEXT, "rule a --- p(1)\n-- one two")
end)

test("comments a rule out and in again, with its bar whole", { init = NO_SERVER, file = "new.nom" }, function(editor)
  editor:run("vim.fn.setline(1, ...)", { "rule a", "  ----", "  p(1)" })
  editor:press("gcip")
  editor:expect(TEXT, "-- rule a\n--   ----\n--   p(1)")
  editor:press("gcip")
  editor:expect(TEXT, "rule a\n  ----\n  p(1)")
end)

test("colours .lam", { init = NO_SERVER, file = "new.lam" }, function(editor)
  check_syntax(editor, {
    { "nil?", "lambdaDefinition" },
    { ":=", "lambdaOperator" },
    { "λ", "lambdaBinder" },
    { "in-let", "lambdaName" },
    { "->", "lambdaOperator" },
    { "let", "lambdaKeyword" },
    { " " },
    { "+", "lambdaName" },
    { "// let", "lambdaComment" },
  })
end)

test("colours the forms of λ dialects", { init = NO_SERVER, file = "new.lam" }, function(editor)
  check_marked(editor, {
    "NestingComment⟨{- a {- b -}⟩\nNestingComment⟨let -}⟩ x",
    "x Comment⟨/* a /* b⟩\nComment⟨let */⟩ y",
    "Definition⟨/*⟩ Operator⟨=⟩ x\n/* y",
    'Import⟨import⟩ Path⟨"a--b"⟩; Import⟨include⟩Path⟨"c"⟩\nimport x',
    "Definition⟨f⟩ Parameter⟨x⟩ Parameter⟨y⟩ Operator⟨=⟩ x; Function⟨g⟩ Parameter⟨z⟩Operator⟨:=⟩z",
    "Keyword⟨let⟩ Function⟨f⟩ Parameter⟨x⟩ Operator⟨=⟩ g x Definition⟨h⟩ Operator⟨=⟩ f",
    "x Keyword⟨in⟩ Keyword⟨let⟩ Definition⟨y⟩ Operator⟨=⟩ x\n; Definition⟨z⟩ Operator⟨=⟩ y",
    "Keyword⟨eval⟩ Proof⟨one⟩ :\nf x Step⟨=b>⟩ y\nf y Step⟨<n*=⟩ z Step⟨=n*:w>⟩ z",
    "eval x\nDefinition⟨conf⟩ Parameter⟨x⟩ Operator⟨:=⟩ x",
  })
end)

test("colours an Elsa script", { init = NO_SERVER, file = "proofs.lc" }, function(editor)
  check_marked(editor, {
    "Keyword⟨let⟩ Definition⟨x#1⟩ Operator⟨=⟩ Binder⟨\\⟩in Operator⟨->⟩ evalλ Comment⟨-- let⟩",
    "Keyword⟨conf⟩ Definition⟨one⟩Operator⟨:⟩\nf xStep⟨=b>⟩y Step⟨<n*=⟩ z Step⟨=n*:w>⟩ z",
    "Comment⟨{- a {- b⟩\nComment⟨let -}⟩ Keyword⟨eval⟩",
  })
end)

local MISSING = { file = "terms.nom", init = "vim.lsp.config('nominal', { cmd = { 'no-such-server', 'lsp' } })" }
test("says what to do when there is no server", MISSING, function(editor)
  editor:expect_containing("vim.fn.execute('messages')", "cannot find `no-such-server`. See :checkhealth nominal")
  editor:command("checkhealth nominal")
  editor:expect_containing(TEXT, "cargo install")
end)

harness.finish()
