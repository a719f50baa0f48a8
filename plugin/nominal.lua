-- Neovim's plugin managers load the root of a repository, but the plugin is in editors/neovim.
local root = vim.fn.fnamemodify(debug.getinfo(1, "S").source:sub(2), ":p:h:h")
local plugin = root .. "/editors/neovim"

vim.opt.runtimepath:append(plugin)
-- Neovim has looked for these two already.
dofile(plugin .. "/ftdetect/nominal.lua")
dofile(plugin .. "/plugin/nominal.lua")
