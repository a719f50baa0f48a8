-- This does not set `did_ftplugin`, so another plugin for Elsa has the last word in either order.
if vim.b.did_ftplugin then
  return
end

vim.bo.commentstring = "-- %s"
vim.bo.comments = ":--"

vim.b.undo_ftplugin = "setlocal commentstring< comments<"
