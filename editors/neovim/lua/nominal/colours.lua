--- Colours bound, free and tied atoms apart. Many colour schemes give their three token types one colour.
local M = {}

-- Neovim's own scheme has too few colours to spare three.
local PALETTES = {
  dark = { bound = "#FFA23E", free = "#8AE04F", tied = "#FF5C8A" },
  light = { bound = "#A63F00", free = "#256B00", tied = "#BD0055" },
}

-- The groups on the left are the user's, so they only ever get a default link.
local LINKS = {
  NominalBoundAtom = "nominalDefaultBound",
  NominalFreeAtom = "nominalDefaultFree",
  NominalTiedAtom = "nominalDefaultTied",
  NominalClosingAtom = "NominalBoundAtom",
}

local TOKEN_GROUPS = { bound = "NominalBoundAtom", free = "NominalFreeAtom", closing = "NominalClosingAtom" }

local function define_defaults()
  local bound = { link = "Identifier" }
  local free = { link = "String" }
  local warning = vim.api.nvim_get_hl(0, { name = "DiagnosticWarn", link = false })
  local tied = { fg = warning.fg, ctermfg = warning.ctermfg, bold = true, underline = true }

  if (vim.g.colors_name or "default") == "default" then
    local palette = PALETTES[vim.o.background]
    bound = { fg = palette.bound, ctermfg = "DarkYellow" }
    free = { fg = palette.free, ctermfg = "DarkGreen" }
    tied = { fg = palette.tied, ctermfg = "DarkMagenta", bold = true, underline = true }
  end

  vim.api.nvim_set_hl(0, "nominalDefaultBound", bound)
  vim.api.nvim_set_hl(0, "nominalDefaultFree", free)
  vim.api.nvim_set_hl(0, "nominalDefaultTied", tied)
  for group, default in pairs(LINKS) do
    vim.api.nvim_set_hl(0, group, { link = default, default = true })
  end
end

--- A closing atom is also tied, and the group of a modifier cannot leave it out.
local function mark_if_capturing(event)
  local token = event.data.token
  if not token.modifiers.tied or token.modifiers.closing then
    return
  end
  local users_own = vim.api.nvim_get_hl(0, { name = "@lsp.mod.tied." .. vim.bo[event.buf].filetype })
  if vim.tbl_isempty(users_own) then
    local options = { priority = vim.hl.priorities.semantic_tokens + 1 }
    vim.lsp.semantic_tokens.highlight_token(token, event.buf, event.data.client_id, "NominalTiedAtom", options)
  end
end

---@param buffer integer
function M.enable(buffer)
  define_defaults()
  for modifier, group in pairs(TOKEN_GROUPS) do
    local token = ("@lsp.mod.%s.%s"):format(modifier, vim.bo[buffer].filetype)
    vim.api.nvim_set_hl(0, token, { link = group, default = true })
  end

  local scheme = vim.api.nvim_create_augroup("nominal.colours", {})
  vim.api.nvim_create_autocmd("ColorScheme", { group = scheme, callback = define_defaults })
  vim.api.nvim_create_autocmd("OptionSet", { group = scheme, pattern = "background", callback = define_defaults })
  vim.api.nvim_create_autocmd("LspTokenUpdate", {
    group = vim.api.nvim_create_augroup("nominal.colours." .. buffer, {}),
    buffer = buffer,
    callback = mark_if_capturing,
  })
end

return M
