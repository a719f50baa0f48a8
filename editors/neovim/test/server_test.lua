-- The plugin with the real server, through the keys that a user presses.
local harness = dofile(vim.fs.dirname(arg[0]) .. "/harness.lua")
local TEXT = harness.TEXT

local CODES = "vim.tbl_map(function(d) return d.code end, vim.diagnostic.get(0, { severity = 'ERROR' }))"
local HINTS = "vim.inspect(vim.lsp.inlay_hint.get({ bufnr = 0 }))"
local BOUND = "nominalDefaultBound"
local POPUP = "vim.b.lsp_floating_preview"
local HOVER = ("%s and table.concat(vim.fn.getbufline(vim.fn.winbufnr(%s), 1, '$'))"):format(POPUP, POPUP)

-- The built-in prompts block RPC, so these take the answer that a test has left in `g:answer`.
local PROMPTS = [[
vim.ui.input = function(_, confirm) confirm(vim.g.answer) end
vim.ui.select = function(items, options, choose)
  choose(vim.iter(items):find(function(item) return options.format_item(item):find(vim.g.answer, 1, true) end))
end
]]

local function test(name, file, body, init)
  harness.test(name, { file = file, init = PROMPTS .. (init or "") }, function(editor)
    editor:expect("#vim.lsp.get_clients({ name = 'nominal', bufnr = 0 })", 1)
    body(editor)
  end)
end

local function answer(editor, text)
  editor:run("vim.g.answer = ...", text)
end

test("shows a freshness error, and drops it once mended", "fresh.nom", function(editor)
  editor:expect(CODES, { "not-fresh" })
  editor:expect_containing("vim.diagnostic.get(0)[1].message", "\nterms.nom:5: ")
  editor:press("/open<CR>ia. <Esc>")
  editor:expect(CODES, {})
end)

test("follows an edit to an imported file", "importer.nom", function(editor)
  editor:command("split shared.nom")
  editor:press("$<C-a><C-w>p")
  editor:expect(CODES, { "assertion-failed" })
end)

test("shows an error in a closed importer, and only once when it is opened", "shared.nom", function(editor)
  local errors = "#vim.diagnostic.get(vim.fn.bufadd('importer.nom'), { severity = 'ERROR' })"
  editor:press("wcwreply<Esc>")
  editor:expect(errors, 1)
  editor:press("u")
  editor:expect(errors, 0)
  editor:press("<C-r>")
  editor:expect(errors, 1)
  editor:command("split importer.nom")
  editor:press("Goassert 1 == 2<Esc>")
  editor:await(CODES, function(codes)
    table.sort(codes)
    return vim.deep_equal(codes, { "assertion-failed", "unknown-name" })
  end, "each error once")
end)

test("goes to a definition in another file", "fresh.nom", function(editor)
  editor:press("/open<CR>")
  editor:run("vim.lsp.buf.definition()")
  editor:expect("{ vim.fn.expand('%:t'), vim.fn.line('.'), vim.fn.col('.') }", { "terms.nom", 5, 5 })
end)

test("opens the prelude read-only, with hovers and no diagnostics", "lists.nom", function(editor)
  editor:move_to("length")
  editor:press("<C-]>")
  editor:expect("{ vim.fn.expand('%:t'), vim.fn.col('.') }", { "prelude.nom", 5 })
  editor:expect_containing("vim.fn.getline('.')", "def length<")
  editor:expect("vim.startswith(vim.fn.resolve(vim.fn.expand('%:p')), vim.fn.resolve(vim.env.XDG_CACHE_HOME))", true)
  editor:expect("vim.fn.getfperm(vim.fn.expand('%')):find('w') == nil", true)
  editor:expect("{ vim.bo.readonly, vim.bo.modifiable }", { true, false })

  editor:expect("#vim.lsp.get_clients({ name = 'nominal', bufnr = 0 })", 1)
  editor:move_to("reverse")
  editor:press("K")
  editor:expect_containing(HOVER, "the last one first")
  editor:expect("vim.diagnostic.get(0)", {})
end)

test("finds the project's uses from the prelude", "lists.nom", function(editor)
  editor:move_to("length")
  editor:press("<C-]>")
  editor:expect("{ vim.fn.expand('%:t'), #vim.lsp.get_clients({ bufnr = 0 }) }", { "prelude.nom", 1 })
  editor:press("grr")
  editor:expect_containing("vim.inspect(vim.fn.getqflist())", "eval length([1])")
  editor:expect("#vim.lsp.get_clients()", 1)
end)

test("lets a user edit a prelude.nom of their own", "prelude.nom", function(editor)
  editor:press("ieval missing<Esc>")
  editor:expect(CODES, { "unknown-name" })
end)

test("renames, moves a capturing binder away, and says so", "constant.lam", function(editor)
  answer(editor, "y")
  editor:press("fxgrn")
  editor:expect(TEXT, [[const = \y. \y1. y]])
  editor:expect_containing("vim.fn.execute('messages')", "`y` to `y1`")
end)

test("renames over two files with one closed", "shared.nom", function(editor)
  answer(editor, "reply")
  editor:press("wgrn")
  editor:expect(TEXT, "def reply = 42")
  editor:command("wall")
  editor:expect("vim.fn.readfile('importer.nom')[3]", "assert reply == 42")
end)

test("applies a quick fix", "undeclared.nom", function(editor)
  editor:expect(CODES, { "unknown-name" })
  answer(editor, "Declare the atom `zz`")
  editor:press("/zz<CR>gra")
  editor:expect_containing(TEXT, "atom zz")
  editor:expect(CODES, {})
end)

test("hovers", "fresh.nom", function(editor)
  editor:move_to("open")
  editor:press("K")
  editor:expect_containing(HOVER, "Applies one free atom to another.")
  editor:expect_containing(HOVER, "{a, b}")
end)

test("shows a comment on hover as it was written", "shared.nom", function(editor)
  local comment = "1. a_b * [c] # d, see https://example.org/a_b"
  editor:run("vim.fn.append(0, '-- ' .. ...)", comment)
  editor:move_to("answer")
  editor:press("K")
  editor:expect_containing(HOVER, comment)
end)

test("formats", "untidy.nom", function(editor)
  editor:run("vim.lsp.buf.format({ async = true })")
  editor:expect(TEXT, "def pair = (1, 2)")
end)

--- How the first match of `pattern` is drawn on the screen, as in "#FF0000 bold".
local function look(pattern)
  return ([[(function()
    vim.cmd("redraw!")
    local place = vim.fn.screenpos(0, unpack(vim.fn.searchpos(%q, "cnw")))
    local style = vim.api.nvim__inspect_cell(1, place.row - 1, place.col - 1)[2]
    return ("#%%06X"):format(style.foreground or 0) .. (style.bold and " bold" or "")
  end)()]]):format(pattern)
end

local ATOMS = { bound = "x\\. ", free = "b)", tied = "a\\. ", closing = "z\\. App" }

test("tells bound, free and tied atoms apart, on dark and on light", "colours.nom", function(editor)
  for background, palette in pairs({
    dark = { bound = "#FFA23E", free = "#8AE04F", tied = "#FF5C8A bold", closing = "#FFA23E" },
    light = { bound = "#A63F00", free = "#256B00", tied = "#BD0055 bold", closing = "#A63F00" },
  }) do
    editor:command("set background=" .. background)
    for kind, pattern in pairs(ATOMS) do
      editor:expect(look(pattern), palette[kind])
    end
  end
end)

test("takes the atoms' colours from another colour scheme", "colours.nom", function(editor)
  editor:command("colorscheme habamax")
  local function colour(group)
    return ("#%06X"):format(editor:run("return vim.api.nvim_get_hl(0, { name = ..., link = false }).fg", group))
  end
  editor:expect(look(ATOMS.bound), colour("Identifier"))
  editor:expect(look(ATOMS.free), colour("String"))
  editor:expect(look(ATOMS.tied), colour("DiagnosticWarn") .. " bold")
end)

test("keeps the user's colours for atoms", "colours.nom", function(editor)
  editor:command("set background=light")
  editor:expect(look(ATOMS.tied), "#010203")
  editor:expect(look(ATOMS.closing), "#040506")
end, "vim.cmd('highlight NominalTiedAtom guifg=#010203 | highlight NominalBoundAtom guifg=#040506')")

test("colours listed and capital binders as it does others", "new.nom", function(editor)
  editor:run("vim.api.nvim_set_current_line(...)", "def f: List<Atom>. Atom. Atom = [x, y]. X. y")
  for _, place in ipairs({ "x,", "y]", "X." }) do
    local column = editor:run("return vim.fn.stridx(vim.fn.getline(1), ...)", place)
    editor:expect_containing(("vim.inspect(vim.inspect_pos(0, 0, %d).semantic_tokens)"):format(column), BOUND)
  end
end)

test("shows results as inlay hints", "binders.nom", function(editor)
  editor:expect_containing(HINTS, "App(Var(b), Var(a))")
end)

test("passes settings on", "terms.nom", function(editor)
  editor:expect_containing(HINTS, "{a, b}")
end, "vim.lsp.config('nominal', { settings = { nominal = { inlayHints = { supports = true } } } })")

test("lists α-equivalent terms from a code lens", "twins.lam", function(editor)
  editor:expect("vim.iter(vim.lsp.codelens.get(0)):any(function(lens) return lens.command ~= nil end)", true)
  editor:run("vim.lsp.codelens.run()")
  editor:expect_containing("vim.inspect(vim.fn.getqflist())", "two = ")
end)

test("searches a property further from its lens, until it is stopped", "new.nom", function(editor)
  local titles = "vim.tbl_map(function(lens) return lens.command.title end, vim.lsp.codelens.get(0))"
  editor:run("vim.api.nvim_set_current_line(...)", "assert forall (m: Int, n: Int). m + n == n + m")
  editor:expect_containing(HINTS, "no counterexample in ")
  editor:expect(titles, { "Search further" })

  local started = os.time()
  editor:run("vim.lsp.codelens.run()")
  editor:expect(titles, { "Stop searching" })
  editor:run("vim.lsp.codelens.run()")
  editor:expect(titles, { "Search further" })
  assert(os.time() - started < 55, "the search has run its full minute")
  editor:expect_containing("vim.fn.execute('messages')", "no counterexample in ")
end, "vim.o.updatetime = 1000000") -- CursorHold would refresh the lenses too.

test("adds a counterexample as an assertion", "new.nom", function(editor)
  editor:run("vim.api.nvim_set_current_line(...)", "assert forall (n: Int). n != 3")
  editor:expect(CODES, { "counterexample" })
  answer(editor, "Add the counterexample")
  editor:press("$gra")
  editor:expect("#" .. CODES, 2)
end)

test("shows a derivation on hover", "typing.nom", function(editor)
  editor:move_to("query")
  editor:press("K")
  editor:expect_containing(HOVER, "└─ [T-Var] of([(y, Base)], Var(y), Base)")
end)

test("shows the conditions that a rule implies", "typing.nom", function(editor)
  editor:expect_containing(HINTS, "where x # Γ")
  editor:move_to("T-Lam")
  editor:press("K")
  editor:expect_containing(HOVER, "x # Γ")
end)

test("hides those conditions if told to, and still shows a query's answer", "typing.nom", function(editor)
  editor:await(HINTS, function(hints)
    return hints:find("?T := Arrow(Base, Base)", 1, true) and not hints:find("where")
  end, "only the answer")
end, "vim.lsp.config('nominal', { settings = { nominal = { inlayHints = { freshness = false } } } })")

test("lists rules after their relation, and named assertions", "typing.nom", function(editor)
  local names = "vim.iter(vim.fn.getloclist(0)):map(function(item) return item.text:match('%S+$') end):join(' ')"
  editor:press("gO")
  editor:expect_containing(names, "of T-Var T-Lam untyped")
end)

test("lists a relation's rules", "typing.nom", function(editor)
  editor:move_to("of(List")
  editor:press("gri")
  editor:expect("vim.tbl_map(function(item) return item.lnum end, vim.fn.getqflist())", { 6, 8 })
end)

local DERIVATION = "table.concat(vim.fn.getbufline('nominal://derivation', 1, '$'), '\\n')"
local MESSAGES = "vim.fn.execute('messages')"

test("shows a derivation in a split, and the next one in its place", "notation.nom", function(editor)
  editor:move_to("query")
  editor:command("NominalDerivation")
  editor:expect_containing(DERIVATION, "└─ [T-Var] `∅, y:ι ⊢ y : ι`")
  editor:expect("{ vim.fn.winnr('$'), vim.fn.expand('%:t') }", { 2, "notation.nom" })
  editor:expect("vim.fn.getbufvar('nominal://derivation', '&modifiable')", 0)

  local windows = editor:run("return vim.api.nvim_list_wins()")
  editor:move_to("query")
  editor:command("NominalDerivation")
  editor:expect_containing(DERIVATION, "[T-App]")
  editor:expect(DERIVATION .. ":find('y:ι') == nil", true)
  editor:expect("vim.api.nvim_list_wins()", windows)

  editor:command("only | NominalDerivation")
  editor:expect("vim.fn.winnr('$')", 2)
  editor:expect_containing(DERIVATION, "[T-App]")
end)

local BROWSER = "vim.ui.open = function(file) vim.g.opened = file return {} end"
local PAGE = "vim.g.opened and table.concat(vim.fn.readfile(vim.g.opened))"

test("opens the typeset document, with what is not saved yet", "notation.nom", function(editor)
  editor:press("A Unsaved.<Esc>")
  editor:command("NominalDocument")
  for _, part in ipairs({ "</html>", "<math", "T-Lam", "Unsaved." }) do
    editor:expect_containing(PAGE, part)
  end
  editor:expect("vim.fn.fnamemodify(vim.g.opened, ':e')", "html")
end, BROWSER)

test("opens a term's reduction graph", "notation.nom", function(editor)
  editor:move_to("λz")
  editor:command("NominalGraph")
  editor:expect_containing(PAGE, "<svg")
  editor:expect_containing(PAGE, "beta")
end, BROWSER)

test("says why it shows nothing", "notation.nom", function(editor)
  editor:command("NominalGraph")
  editor:expect_containing(MESSAGES, "there is nothing to draw at the cursor")
  editor:command("NominalDerivation")
  editor:expect_containing(MESSAGES, "there is no derivation to show at the cursor")
  editor:command("NominalDocument")
  editor:expect_containing(MESSAGES, ".html: no browser")
  editor:command("enew | NominalDocument")
  editor:expect_containing(MESSAGES, "no server is attached to this buffer")
  editor:expect("vim.fn.winnr('$')", 1)
end, "vim.ui.open = function() return nil, 'no browser' end")

test("colours the signs and the bound names of a quotation", "notation.nom", function(editor)
  local row = editor:run("return vim.fn.search('^query')")
  for place, group in pairs({ ["⊢"] = "@lsp.type.keyword", ["y:"] = BOUND }) do
    local column = editor:run("return vim.fn.stridx(vim.fn.getline('.'), ...)", place)
    local tokens = ("vim.inspect(vim.inspect_pos(0, %d, %d).semantic_tokens)"):format(row - 1, column)
    editor:expect_containing(tokens, group)
  end
end)

--- Waits for the server's answer, and then comments the second line out and in again.
local function check_toggling(editor, sign)
  local line = editor:run("return vim.fn.getline(2)")
  editor:expect("vim.bo.commentstring", sign .. " %s")
  editor:press("2Ggcc")
  editor:expect("vim.fn.getline(2)", sign .. " " .. line)
  editor:press("gcc")
  editor:expect("vim.fn.getline(2)", line)
end

test("comments with `;` in a file that does", "semicolons.lambda", function(editor)
  check_toggling(editor, ";")
  editor:command("setlocal formatoptions+=r")
  editor:press("Go;; one<CR>two<Esc>")
  editor:expect("vim.fn.getline('$')", ";; two")
end)

test("comments with `//` in a file that does", "slashes.lamb", function(editor)
  check_toggling(editor, "//")
  editor:expect_containing("vim.bo.comments", "/*")
  editor:command("setlocal formatoptions+=r")
  editor:press("Go/* one<CR>two<Esc>")
  editor:expect("vim.fn.getline('$')", " * two")
end)

test("follows an edit that changes the comments", "twins.lam", function(editor)
  editor:press("O; Two of a kind.<Esc>")
  check_toggling(editor, ";")
  editor:press("ggr#")
  check_toggling(editor, "#")
  editor:press("ggdd")
  check_toggling(editor, "--")
end)

--- The groups that colour the first `text` in the buffer, by semantic tokens.
local function semantic_groups(editor, text)
  local row, column = unpack(editor:run("return vim.fn.searchpos(..., 'cnw')", text))
  return ([[vim.iter(vim.inspect_pos(0, %d, %d).semantic_tokens):map(function(token)
    return token.opts.hl_group_link
  end):join(" ")]]):format(row - 1, column - 1)
end

test("colours the comments and keywords that only the server knows", "semicolons.lambda", function(editor)
  editor:press("Goprint same<Esc>")
  editor:expect_containing(semantic_groups(editor, "Gives"), "Comment")
  editor:expect_containing(semantic_groups(editor, "print"), "Statement")
end)

test("checks an Elsa script as it is typed, and mends a step", "proofs.lc", function(editor)
  editor:expect("vim.bo.filetype", "elsa")
  editor:expect(CODES, { "invalid-step" })
  editor:expect("vim.diagnostic.get(0, { severity = 'ERROR' })[1].lnum", 8)
  editor:expect_containing(HINTS, "✓ ok")
  editor:expect_containing(semantic_groups(editor, "x -> x"), BOUND)
  answer(editor, "=d>")
  editor:press("9G^gra")
  editor:expect(CODES, {})
  editor:press("Ggcc")
  editor:expect("vim.fn.getline('$')", "  -- =*> fig")
  editor:expect(CODES, { "not-normal" })
end)

test("passes the dialect's switches on", "new.lam", function(editor)
  editor:run("vim.api.nvim_set_current_line(...)", [[(\n. n) 2]])
  editor:expect_containing(HINTS, "f (f x)")
end, "vim.lsp.config('nominal', { settings = { nominal = { dialect = { 'numerals' } } } })")

test("is healthy", "terms.nom", function(editor)
  editor:command("checkhealth nominal")
  editor:expect_containing(TEXT, "OK nominal ")
  editor:expect_containing(TEXT, "OK running in " .. vim.uv.fs_realpath(editor.folder))
end)

harness.finish()
