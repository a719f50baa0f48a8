-- What the server draws in a buffer, and Neovim leaves off or uncoloured until asked.
local M = {}

local SEARCH_TOKEN = "nominal/search/"
local RETRY_MS = 50

local function refresh_code_lenses(buffer)
  if #vim.lsp.get_clients({ bufnr = buffer, method = "textDocument/codeLens" }) > 0 then
    vim.lsp.codelens.refresh({ bufnr = buffer })
  end
end

--- Neovim drops a refresh while another is under way, whose answer may be out of date already.
---@param client vim.lsp.Client
---@param buffer integer
local function refresh_code_lenses_in_turn(client, buffer)
  if client:is_stopped() or not vim.api.nvim_buf_is_loaded(buffer) then
    return
  end
  for _, request in pairs(client.requests) do
    if request.bufnr == buffer and request.method:find("codeLens", 1, true) then
      vim.defer_fn(function()
        refresh_code_lenses_in_turn(client, buffer)
      end, RETRY_MS)
      return
    end
  end
  refresh_code_lenses(buffer)
end

local function show_code_lenses(client, buffer)
  local function refresh()
    refresh_code_lenses_in_turn(client, buffer)
  end
  vim.api.nvim_create_autocmd({ "BufEnter", "InsertLeave", "TextChanged", "CursorHold" }, {
    group = vim.api.nvim_create_augroup("nominal.lenses." .. buffer, {}),
    buffer = buffer,
    callback = refresh,
  })
  refresh()
end

---@param client vim.lsp.Client
---@param buffer integer
function M.enable(client, buffer)
  require("nominal.colours").enable(buffer)
  vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
  show_code_lenses(client, buffer)
end

--- A property's lens changes when its search begins or ends, and Neovim 0.11 cannot be told to ask again.
---@param client vim.lsp.Client
---@param token integer|string of some work that has begun or ended
function M.follow_progress(client, token)
  if vim.startswith(tostring(token), SEARCH_TOKEN) then
    for buffer in pairs(client.attached_buffers) do
      refresh_code_lenses_in_turn(client, buffer)
    end
  end
end

return M
