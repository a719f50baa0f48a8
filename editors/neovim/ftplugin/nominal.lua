vim.bo.commentstring = "-- %s"
-- Only before a blank, or `J` would shorten a rule's bar, and a new line after it would start a comment.
vim.bo.comments = "b:--"
vim.bo.expandtab = true
vim.bo.shiftwidth = 2
vim.opt_local.iskeyword:append("'")
vim.opt_local.formatoptions:remove("t")

vim.b.undo_ftplugin = "setlocal commentstring< comments< expandtab< shiftwidth< iskeyword< formatoptions<"

-- 'readonly' alone would only warn of a change.
if require("nominal.prelude").is_in(0) then
  vim.bo.modifiable = false
  vim.b.undo_ftplugin = vim.b.undo_ftplugin .. " modifiable<"
end
