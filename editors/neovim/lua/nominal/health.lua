local M = {}

local INSTALL = {
  "Run `cargo install --path server` in the repository, and put ~/.cargo/bin on the PATH.",
  'Or name the program: vim.lsp.config("nominal", { cmd = { "/path/to/nominal", "lsp" } })',
}

local function check_program()
  local program = require("nominal.server").program()
  if not program then
    return vim.health.info("`cmd` is a function, so the program is not checked")
  end
  if vim.fn.executable(program) == 0 then
    return vim.health.error(("cannot find `%s`"):format(program), INSTALL)
  end
  local path = vim.fn.exepath(program)
  local ran, result = pcall(function()
    return vim.system({ path, "--version" }, { text = true }):wait(10000)
  end)
  if ran and result.code == 0 then
    vim.health.ok(("%s, at %s"):format(vim.trim(result.stdout), path))
  else
    vim.health.error(("`%s --version` failed: %s"):format(path, ran and result.stderr or result), INSTALL)
  end
end

local function check_file_types()
  for extension, expected in vim.spairs({ nom = "nominal", lam = "lambda" }) do
    local found = vim.filetype.match({ filename = "example." .. extension })
    if found == expected then
      vim.health.ok((".%s files have the type `%s`"):format(extension, expected))
    else
      vim.health.warn(
        (".%s files have the type `%s`, not `%s`"):format(extension, found or "", expected),
        ('vim.filetype.add({ extension = { %s = "%s" } })'):format(extension, expected)
      )
    end
  end
end

local function report_clients()
  local clients = vim.lsp.get_clients({ name = "nominal" })
  for _, client in ipairs(clients) do
    vim.health.ok("running in " .. (client.root_dir or "no folder"))
  end
  if #clients == 0 then
    vim.health.info("not running")
  end
  vim.health.info("log: " .. vim.lsp.log.get_filename())
end

function M.check()
  vim.health.start("nominal")
  if vim.fn.has("nvim-0.11") == 0 then
    return vim.health.error("the language server needs Neovim 0.11 or later")
  end
  check_program()
  check_file_types()
  report_clients()
end

return M
