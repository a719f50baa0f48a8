-- Neovim gives `.lc` to Elsa. A file with a proof's heading keeps that type, for which there are other plugins.
local function lambda_or_elsa(_, buffer)
  local lines = buffer and vim.api.nvim_buf_get_lines(buffer, 0, 500, false) or {}
  for _, line in ipairs(lines) do
    local word = line:match("^%s*(%l+)%s+[^%s:=]+%s*:")
    if word == "eval" or word == "conf" then
      return "elsa"
    end
  end
  return "lambda"
end

vim.filetype.add({
  extension = { nom = "nominal", lam = "lambda", lamb = "lambda", lambda = "lambda", lc = lambda_or_elsa },
})
