if vim.g.loaded_nominal then
  return
end
vim.g.loaded_nominal = true

-- Older versions still get the file types and syntax.
if vim.fn.has("nvim-0.11") == 0 then
  return
end

for name, command in pairs({
  NominalDerivation = { drawing = "derivation", desc = "Show the derivations at the cursor in a split" },
  NominalDocument = { drawing = "document", desc = "Open the typeset file in a browser" },
  NominalGraph = { drawing = "graph", desc = "Open the reduction graph or derivations at the cursor in a browser" },
}) do
  vim.api.nvim_create_user_command(name, function()
    require("nominal.drawings")[command.drawing]()
  end, { desc = command.desc, bar = true })
end

local group = vim.api.nvim_create_augroup("nominal", {})

vim.api.nvim_create_autocmd("LspAttach", {
  group = group,
  callback = function(event)
    local client = vim.lsp.get_client_by_id(event.data.client_id)
    if client and client.name == "nominal" then
      require("nominal.decorations").enable(client, event.buf)
      require("nominal.comments").follow_dialect(event.buf)
    end
  end,
})

vim.api.nvim_create_autocmd("LspProgress", {
  group = group,
  pattern = { "begin", "end" },
  callback = function(event)
    local client = vim.lsp.get_client_by_id(event.data.client_id)
    if client and client.name == "nominal" then
      require("nominal.decorations").follow_progress(client, event.data.params.token)
    end
  end,
})

if vim.g.nominal_autostart ~= false and vim.g.nominal_autostart ~= 0 then
  vim.lsp.enable("nominal")
  -- Neovim itself only logs that a server is missing.
  vim.api.nvim_create_autocmd("FileType", {
    group = group,
    pattern = { "nominal", "lambda", "elsa" },
    once = true,
    callback = function()
      local program = require("nominal.server").program()
      if program and vim.fn.executable(program) == 0 then
        vim.notify(("nominal: cannot find `%s`. See :checkhealth nominal"):format(program), vim.log.levels.WARN)
      end
    end,
  })
end
