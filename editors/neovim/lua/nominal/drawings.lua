-- Shows what the server draws: derivations as text in a split, and typeset pages in a browser.
local M = {}

local DERIVATION = "nominal://derivation"

local function warn(message)
  vim.notify("nominal: " .. message, vim.log.levels.WARN)
end

--- Something to ask the server about the buffer of a window.
---@class nominal.Question
---@field method string
---@field at_cursor boolean
---@field if_none string what to say if there is no answer
---@field show fun(result: table)

---@param question nominal.Question
---@param window integer
local function ask(question, window)
  local buffer = vim.api.nvim_win_get_buf(window)
  local client = vim.lsp.get_clients({ name = "nominal", bufnr = buffer })[1]
  if not client then
    return warn("no server is attached to this buffer. See :checkhealth nominal")
  end

  local params = question.at_cursor and vim.lsp.util.make_position_params(window, client.offset_encoding)
    or { textDocument = vim.lsp.util.make_text_document_params(buffer) }
  client:request(question.method, params, function(err, result)
    if err and err.code == vim.lsp.protocol.ErrorCodes.ContentModified then
      if vim.api.nvim_win_is_valid(window) then
        ask(question, window)
      end
    elseif err then
      warn(err.message)
    elseif result then
      question.show(result)
    else
      warn(question.if_none)
    end
  end, buffer)
end

local function derivation_buffer()
  local buffer = vim.fn.bufadd(DERIVATION)
  vim.bo[buffer].buftype = "nofile"
  vim.bo[buffer].bufhidden = "wipe"
  vim.bo[buffer].swapfile = false
  vim.fn.bufload(buffer)
  return buffer
end

local function show_in_split(result)
  local buffer = derivation_buffer()
  local lines = vim.split(result.text, "\n", { trimempty = true })
  vim.bo[buffer].modifiable = true
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, lines)
  vim.bo[buffer].modifiable = false

  local window = vim.fn.bufwinid(buffer)
  if window == -1 then
    window = vim.api.nvim_open_win(buffer, false, { split = "below", win = -1 })
    -- A wrapped line would break the tree.
    vim.wo[window][0].wrap = false
  end
  vim.api.nvim_win_set_height(window, math.min(#lines, math.floor(vim.o.lines / 2)))
  vim.api.nvim_win_set_cursor(window, { 1, 0 })
end

local function show_in_browser(result)
  local file = vim.fn.tempname() .. ".html"
  vim.fn.writefile(vim.split(result.html, "\n"), file, "b")
  local _, problem = vim.ui.open(file)
  if problem then
    warn(("cannot open %s: %s"):format(file, problem))
  end
end

function M.derivation()
  ask({
    method = "nominal/derivations",
    at_cursor = true,
    if_none = "there is no derivation to show at the cursor",
    show = show_in_split,
  }, vim.api.nvim_get_current_win())
end

function M.document()
  ask({
    method = "nominal/page",
    at_cursor = false,
    if_none = "the server does not know this buffer",
    show = show_in_browser,
  }, vim.api.nvim_get_current_win())
end

function M.graph()
  ask({
    method = "nominal/page",
    at_cursor = true,
    if_none = "there is nothing to draw at the cursor",
    show = show_in_browser,
  }, vim.api.nvim_get_current_win())
end

return M
