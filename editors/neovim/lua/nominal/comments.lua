-- Keeps the comment options of a λ file in step with its dialect, which only the server knows.
local M = {}

--- The answer to `nominal/dialect`.
---@class nominal.Dialect
---@field isElsa boolean
---@field lineComment string
---@field blockComment string[]|vim.NIL|nil

--- The value of 'comments', with which Neovim continues, joins and wraps them.
---@param dialect nominal.Dialect
---@return string
local function leaders(dialect)
  local parts = { ":--", ":#", "://" }
  if dialect.isElsa then
    parts = { ":--" }
  elseif dialect.lineComment == ";" then
    -- With `n`, a comment that starts with `;;` goes on with as many.
    table.insert(parts, "n:;")
  end
  if vim.deep_equal(dialect.blockComment, { "/*", "*/" }) then
    table.insert(parts, "s1:/*,mb:*,ex:*/")
  end
  return table.concat(parts, ",")
end

--- The file type `elsa` has one way to comment, which its own plugin sets.
local function has_dialects(buffer)
  return vim.api.nvim_buf_is_loaded(buffer) and vim.bo[buffer].filetype == "lambda"
end

local function update(buffer)
  local client = has_dialects(buffer) and vim.lsp.get_clients({ name = "nominal", bufnr = buffer })[1]
  if not client then
    return
  end

  local version = vim.b[buffer].changedtick
  local params = { textDocument = vim.lsp.util.make_text_document_params(buffer) }
  client:request("nominal/dialect", params, function(err, dialect)
    if not has_dialects(buffer) then
      return
    end
    local is_overtaken = err and err.code == vim.lsp.protocol.ErrorCodes.ContentModified
    if is_overtaken or vim.b[buffer].changedtick ~= version then
      update(buffer)
    elseif dialect then
      vim.bo[buffer].commentstring = dialect.lineComment .. " %s"
      vim.bo[buffer].comments = leaders(dialect)
    end
  end, buffer)
end

---@param buffer integer
function M.follow_dialect(buffer)
  vim.api.nvim_create_autocmd({ "BufEnter", "InsertLeave", "TextChanged" }, {
    group = vim.api.nvim_create_augroup("nominal.comments." .. buffer, {}),
    buffer = buffer,
    callback = function()
      update(buffer)
    end,
  })
  update(buffer)
end

return M
