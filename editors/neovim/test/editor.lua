-- Drives a second, headless Neovim as a user would: by keys.
local plugin = vim.fs.dirname(vim.fs.dirname(vim.fs.abspath(arg[0])))
local only = arg[1]
local editor

-- The parser and the copies of the library stay out of the real home folder.
vim.env.XDG_CACHE_HOME = vim.env.XDG_CACHE_HOME or vim.fn.tempname()

local function lua(code, ...)
  local result = vim.rpcrequest(editor, "nvim_exec_lua", code, { ... })
  return result ~= vim.NIL and result or nil
end

local function keys(typed)
  vim.rpcrequest(editor, "nvim_input", typed)
end

-- One key at a time, so that whatever waits for a pause in the typing gets its turn.
local function type_slowly(text)
  for _, key in ipairs(vim.fn.split(text, "\\zs")) do
    keys(({ ["<"] = "<lt>", ["\n"] = "<CR>" })[key] or key)
    vim.wait(5)
  end
end

-- Waits until what `code` returns holds `expected`.
local function sees(code, expected)
  local seen
  local found = vim.wait(tonumber(vim.env.CN_PATIENCE_MS) or 60000, function()
    -- A prompt would block every other request.
    if vim.rpcrequest(editor, "nvim_get_mode").blocking then
      keys("<CR>")
      return false
    end
    seen = tostring(lua("return " .. code))
    return seen:find(expected, 1, true) ~= nil
  end, 20)
  assert(found, ("never saw %q in %s, but:\n%s"):format(expected, code, seen))
end

local PROBES = [[
  function Text(buffer) return table.concat(vim.api.nvim_buf_get_lines(buffer or 0, 0, -1, false), "\n") end
  function Panel() return vim.fn.bufexists("cn://panel") == 1 and Text(vim.fn.bufnr("cn://panel")) end
  function Hints()
    local labels = vim.tbl_map(function(it) return it.inlay_hint.label end, vim.lsp.inlay_hint.get({ bufnr = 0 }))
    return table.concat(labels, "\n")
  end
  function Signs()
    local namespace = vim.api.nvim_create_namespace("cn.gutter")
    local marks = vim.api.nvim_buf_get_extmarks(0, namespace, 0, -1, { details = true })
    return table.concat(vim.tbl_map(function(it) return it[2] + 1 .. it[4].sign_text end, marks))
  end
  function Layout() return "[" .. table.concat(vim.tbl_map(function(window)
    return vim.bo[vim.api.nvim_win_get_buf(window)].filetype
  end, vim.api.nvim_tabpage_list_wins(0)), "|") .. "]" end
  function Float()
    local window = vim.b.lsp_floating_preview
    return window and vim.api.nvim_win_is_valid(window) and Text(vim.api.nvim_win_get_buf(window))
  end
  function Marked(group)
    local buffer, found = vim.fn.bufnr("cn://panel"), ""
    for _, mark in ipairs(vim.api.nvim_buf_get_extmarks(buffer, -1, 0, -1, { details = true })) do
      if mark[4].hl_group == group then
        local text = vim.api.nvim_buf_get_text(buffer, mark[2], mark[3], mark[2], mark[4].end_col, {})[1]
        found = found .. "{" .. text .. "}"
      end
    end
    return found
  end
  function Errors()
    local codes = vim.tbl_map(function(it) return it.code end, vim.diagnostic.get(0, { severity = 1 }))
    return "[" .. table.concat(codes, " ") .. "]"
  end
  function Server() return vim.lsp.get_clients({ bufnr = 0 })[1] end
  Messages = ""
  vim.notify = function(message) Messages = Messages .. message .. "\n" end
  vim.ui.select = function(choices, _, choose) choose(choices[1], 1) end
]]

local function start(arguments)
  local command = vim.list_extend({ vim.v.progpath, "--clean", "-n", "--embed", "--headless" }, arguments)
  editor = vim.fn.jobstart(command, { rpc = true, env = { XDG_DATA_HOME = vim.fn.tempname() } })
  lua(PROBES)
end

local WITH_PLUGIN = { "--cmd", "set runtimepath^=" .. plugin }

local function test(name, lines, body, setup, arguments)
  if only and not name:find(only, 1, true) then
    return
  end
  start(arguments or WITH_PLUGIN)
  local path = vim.fn.tempname() .. ".cn"
  vim.fn.writefile(lines, path)
  lua(setup or "")
  lua("vim.cmd.edit(...)", path)
  if not (setup and setup:find("-- no server", 1, true)) then
    sees("Server() ~= nil", "true")
  end
  body(path)
  assert(lua("return vim.v.errmsg") == "", lua("return vim.v.errmsg"))
  vim.fn.jobstop(editor)
  io.write("ok: ", name, "\n")
end

return {
  root = vim.fs.dirname(vim.fs.dirname(plugin)),
  lua = lua,
  keys = keys,
  type_slowly = type_slowly,
  sees = sees,
  test = test,
  -- Ends the editor, and starts another.
  restart = function()
    vim.fn.jobstop(editor)
    start(WITH_PLUGIN)
  end,
}
