local PUBLISH = "textDocument/publishDiagnostics"
local SHOW_REFERENCES = "nominal.showReferences"

-- The root of the server that the user came from, or else of any that runs.
local function root_in_use()
  local client = vim.lsp.get_clients({ name = "nominal", bufnr = vim.fn.bufnr("#") })[1]
    or vim.lsp.get_clients({ name = "nominal" })[1]
  return client and client.root_dir
end

-- A rename reaches the closed files under the root, so a file outside a repository gets its own folder.
local function root_dir(buffer, on_dir)
  local file = vim.api.nvim_buf_get_name(buffer)
  if file == "" then
    return on_dir(nil)
  end
  if require("nominal.prelude").is_in(buffer) then
    return on_dir(root_in_use())
  end
  local folder = vim.fs.dirname(file)
  local too_large_to_index = folder == vim.fs.normalize("~") or folder == vim.fs.dirname(folder)
  on_dir(vim.fs.root(buffer, ".git") or (not too_large_to_index and folder or nil))
end

local function show_references(command, context)
  local client = assert(vim.lsp.get_client_by_id(context.client_id))
  local items = vim.lsp.util.locations_to_items(command.arguments[3], client.offset_encoding)
  vim.fn.setqflist({}, " ", { title = command.title, items = items })
  vim.cmd("botright copen")
end

-- Neovim 0.11 accepts the places that explain a diagnostic, but never shows them.
local function publish_with_explanations(err, params, context)
  for _, diagnostic in ipairs(params.diagnostics) do
    for _, related in ipairs(diagnostic.relatedInformation or {}) do
      local file = vim.fs.basename(vim.uri_to_fname(related.location.uri))
      local line = related.location.range.start.line + 1
      diagnostic.message = ("%s\n%s:%d: %s"):format(diagnostic.message, file, line, related.message)
    end
  end
  return vim.lsp.handlers[PUBLISH](err, params, context)
end

---@type vim.lsp.Config
return {
  cmd = { "nominal", "lsp" },
  filetypes = { "nominal", "lambda", "elsa" },
  get_language_id = function(_, filetype)
    return filetype == "elsa" and "lambda" or filetype
  end,
  root_dir = root_dir,
  capabilities = { experimental = { commands = { commands = { SHOW_REFERENCES } } } },
  commands = { [SHOW_REFERENCES] = show_references },
  handlers = { [PUBLISH] = vim.fn.has("nvim-0.12") == 0 and publish_with_explanations or nil },
  before_init = function(params, config)
    -- Neovim 0.11 pulls diagnostics but cannot be told to pull again, so it would miss the results of slow
    -- checks and of edits to other files. Without the capability, the server pushes them.
    params.capabilities.textDocument.diagnostic = nil
    params.initializationOptions = params.initializationOptions or vim.tbl_get(config, "settings", "nominal")
  end,
}
