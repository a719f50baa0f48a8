local M = {}

--- The program that the user's configuration starts, or nil if its `cmd` is a function.
---@return string?
function M.program()
  local command = vim.lsp.config.nominal.cmd
  return type(command) == "table" and command[1] or nil
end

return M
