local M = {}

--- Whether a buffer shows the copy of the prelude that the server keeps in the user's cache.
---@param buffer integer
---@return boolean
function M.is_in(buffer)
  local file = vim.fs.normalize(vim.api.nvim_buf_get_name(buffer))
  return file:find("/nominal/prelude%-%x+/prelude%.nom$") ~= nil
end

return M
