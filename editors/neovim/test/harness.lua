-- Runs each test against a Neovim of its own, which starts as a user's does and is driven over RPC.
local M = {}

M.repository = vim.fn.fnamemodify(debug.getinfo(1, "S").source:sub(2), ":p:h:h:h:h")

local PATIENCE_MS = 60000

local Editor = {}
Editor.__index = Editor

--- Starts Neovim in a copy of the fixtures, with the repository installed as a package.
--- `options.init` is its init.lua, `options.package` "start" or "opt", and `options.file` its argument.
local function start(options)
  local home = vim.fn.tempname()
  local folder = home .. "/project"
  local packages = home .. "/data/nvim/site/pack/test/" .. (options.package or "start")
  for _, path in ipairs({ folder, packages, home .. "/bin", home .. "/config/nvim" }) do
    vim.fn.mkdir(path, "p")
  end
  local fixtures = M.repository .. "/editors/fixtures/"
  for name in vim.fs.dir(fixtures) do
    assert(vim.uv.fs_copyfile(fixtures .. name, folder .. "/" .. name))
  end
  assert(vim.uv.fs_symlink(M.repository, packages .. "/nominal"))
  assert(vim.uv.fs_symlink(assert(vim.env.NOMINAL, "set NOMINAL to the server"), home .. "/bin/nominal"))
  vim.fn.writefile(vim.split(options.init or "", "\n"), home .. "/config/nvim/init.lua")

  local channel = vim.fn.jobstart({ vim.v.progpath, "--embed", "--headless", "-n", options.file }, {
    rpc = true,
    cwd = folder,
    env = {
      PATH = home .. "/bin:" .. vim.env.PATH,
      XDG_CONFIG_HOME = home .. "/config",
      XDG_DATA_HOME = home .. "/data",
      XDG_STATE_HOME = home .. "/state",
      XDG_CACHE_HOME = home .. "/cache",
    },
  })
  local editor = setmetatable({ channel = channel, folder = folder }, Editor)
  editor:expect("vim.v.vim_did_enter", 1)
  return editor
end

function Editor:run(code, ...)
  return vim.rpcrequest(self.channel, "nvim_exec_lua", code, { ... })
end

function Editor:command(command)
  vim.rpcrequest(self.channel, "nvim_command", command)
end

function Editor:press(keys)
  self:run("vim.api.nvim_feedkeys(vim.keycode(...), 'tx', false)", keys)
end

--- Waits until a Lua expression in the editor has a value that `accepts` likes.
function Editor:await(expression, accepts, wanted)
  local value
  local arrived = vim.wait(PATIENCE_MS, function()
    value = self:run("return " .. expression)
    return accepts(value)
  end, 20)
  if not arrived then
    local messages = self:run("return vim.fn.execute('messages')")
    error(("%s\nwanted: %s\ngot: %s\nmessages: %s"):format(expression, wanted, vim.inspect(value), messages), 0)
  end
end

function Editor:expect(expression, expected)
  self:await(expression, function(value)
    return vim.deep_equal(value, expected)
  end, vim.inspect(expected))
end

function Editor:expect_containing(expression, part)
  self:await(expression, function(value)
    return type(value) == "string" and value:find(part, 1, true) ~= nil
  end, "text with " .. part)
end

--- Searches for `text`, and waits for Neovim to announce the move.
--- It does that only once idle, and a late announcement would close a popup that the next key has opened.
function Editor:move_to(text)
  self:run([[
    vim.g.announced_cursor = nil
    vim.api.nvim_create_autocmd("CursorMoved", {
      group = vim.api.nvim_create_augroup("harness.move", {}),
      callback = function() vim.g.announced_cursor = vim.fn.getpos(".") end,
    })
  ]])
  self:press("/" .. text .. "<CR>")
  self:expect("vim.g.announced_cursor", self:run("return vim.fn.getpos('.')"))
end

local failed = false

--- Runs a test at once. `finish` turns the results into the exit status.
function M.test(name, options, body)
  local editor = start(options)
  local passed, problem = pcall(body, editor)
  vim.fn.jobstop(editor.channel)
  io.stdout:write(passed and ("ok      %s\n"):format(name) or ("FAILED  %s\n%s\n"):format(name, problem))
  failed = failed or not passed
end

function M.finish()
  vim.cmd(failed and "cquit" or "quit")
end

M.TEXT = "table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, false), '\\n')"

return M
