-- Neovim gives `.lc` to Elsa, whose files are told by their steps: `=a>`, `=b>` and so on.
local function lambda_or_elsa(_, buffer)
  local lines = buffer and vim.api.nvim_buf_get_lines(buffer, 0, 500, false) or {}
  for _, line in ipairs(lines) do
    if line:find("^%s*=[abden*~]>") then
      return "elsa"
    end
  end
  return "lambda"
end

vim.filetype.add({ extension = { nom = "nominal", lam = "lambda", lc = lambda_or_elsa } })
