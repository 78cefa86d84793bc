-- Drives a second, headless Neovim as a user would: by keys. Run with `nvim --clean -l`.
local plugin = vim.fs.dirname(vim.fs.dirname(vim.fs.abspath(arg[0])))
local editor

local function lua(code, ...)
  local result = vim.rpcrequest(editor, "nvim_exec_lua", code, { ... })
  return result ~= vim.NIL and result or nil
end

local function keys(typed)
  vim.rpcrequest(editor, "nvim_input", typed)
end

-- Waits until what `code` returns holds `expected`.
local function sees(code, expected)
  local seen
  local found = vim.wait(60000, function()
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
  function Panel() return Text(vim.fn.bufnr("cn://panel")) end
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

local function test(name, lines, body, setup)
  local command = { vim.v.progpath, "--clean", "-n", "--embed", "--headless", "--cmd", "set runtimepath^=" .. plugin }
  editor = vim.fn.jobstart(command, { rpc = true })
  local path = vim.fn.tempname() .. ".cn"
  vim.fn.writefile(lines, path)
  lua(PROBES .. (setup or ""))
  lua("vim.cmd.edit(...)", path)
  if not setup or not setup:find("cmd =") then
    sees("Server() ~= nil", "true")
  end
  body()
  assert(lua("return vim.v.errmsg") == "", lua("return vim.v.errmsg"))
  vim.fn.jobstop(editor)
  io.write("ok: ", name, "\n")
end

local SUM = { "(X suc)x + y -> (X suc)(x + y)", "X 0 + Y 0 -> <X Y> 0", "#eval (𝑥[1] + y[0], ⟨A⁰ A¹⟩ 0)" }

test("a diagnostic is fixed", { "f(x) -> (x, x)" }, function()
  sees("Errors()", "[copy-clash]")
  keys("$hgra")
  sees("Text()", "f(x) -> (x^0, x^1)")
  sees("Errors()", "[]")
end)

test("highlights, folds and hints", SUM, function()
  sees("vim.treesitter.get_parser(0):parse(true) and vim.treesitter.get_captures_at_pos(0, 0, 1)[1].capture", "type")
  sees("vim.fn.foldlevel(1) .. vim.fn.foldlevel(2) .. vim.fn.foldlevel(3)", "110")
  sees("vim.inspect(vim.lsp.inlay_hint.get({ bufnr = 0 }))", "⇝ ((𝑥.1 suc) ⟨y.0 𝑥.0⟩ 0, A 0)")
end)

test("hover, and reducing a selection or a motion", SUM, function()
  keys("G0fAK")
  sees("Float()", "⟨A⟩")
  keys("0f(lvt,:CnReduce<CR>")
  sees("Float()", "(𝑥.1 suc) ⟨y.0 𝑥.0⟩ 0\n// plain value 1")
  keys("0fy\\yt,")
  sees("vim.fn.getreg('\"')", "y.0 0")
  keys("\\Yt,")
  sees("vim.fn.getreg('\"')", [[{{y}0}\,\mathsf{0}]])
  keys("0f(l\\Rt,")
  sees("Text()", "#eval ((𝑥.1 suc) ⟨y.0 𝑥.0⟩ 0, ⟨A⁰ A¹⟩ 0)")
  keys("ggVj:CnReduce<CR>")
  sees("Messages", "not a term")
end)

test("the panel follows the cursor", { SUM[1], SUM[2], SUM[3], "#assert (𝑨 suc)x == (B suc)x" }, function()
  keys("3G0:CnPanel<CR>")
  sees("Panel()", "Plain value (1, 0)")
  keys("fA")
  sees("Panel()", "by merge")
  keys("G")
  sees("Marked('CnMark')", "{(𝑨 suc)}{(B suc)}")
  keys("0fBr𝑨")
  sees("Panel()", "holds for 15 arguments")
end)

test("the stepper goes both ways and to the rule", SUM, function()
  sees("#vim.lsp.codelens.get(0)", "2")
  keys("G:lua vim.lsp.codelens.run()<CR>")
  sees("Marked('CnRedex')", "{(𝑥.1 suc) 𝑥.0 0 + y.0 0}")
  keys("n")
  sees("Marked('CnRedex')", "{(𝑥.0 0 + y.0 0)}")
  keys("r")
  sees("vim.bo.filetype .. vim.fn.line('.')", "cn2")
  keys("<C-w>pp")
  sees("Panel()", "Step 1 of")
  keys("q")
  sees("Panel()", "All results")
end)

test("typing", { "" }, function()
  keys([[if(X 0) \to<CR>\<lt>X\^0 X\^1\> 0<CR>#eval x \no<Esc>gcc]])
  sees("Text()", "f(X 0) →\n  ⟨X⁰ X¹⟩ 0\n// #eval x \\no")
  keys("o<C-u><C-u>f(<lt>X Y> 0) -> <lt>X Y^-> => x<Esc>F<lt>%")
  sees("vim.fn.getline('.'):sub(vim.fn.col('.'))", "> => x")
  sees("vim.fn.getline('.'):sub(1, vim.fn.col('.'))", "<X Y^->")
end)

test("gq formats just its lines", { "f(x)->x", "g(x)->x" }, function()
  keys("Ggqq")
  sees("Text()", "f(x)->x\ng(x) -> x")
end)

test("an endless query is cancelled", { "f(x) -> f(x)", "#eval f(x)" }, function()
  sees("next(Server().progress.pending)", "cn/")
  keys("G:CnReduce<CR>:CnCancel<CR>")
  sees("vim.inspect(vim.lsp.inlay_hint.get({ bufnr = 0 }))", "? cancelled")
  sees("next(Server().requests)", "nil")
end, "vim.lsp.config('cn', { settings = { cn = { budget = { steps = 1e13 } } } })")

test("a crashed server is restarted", { "f(x) -> y" }, function()
  sees("Errors()", "[unbound-variable]")
  lua("vim.uv.kill(vim.api.nvim_get_proc_children(vim.fn.getpid())[1], 'sigkill')")
  sees("Messages", ":CnRestart")
  sees("Errors()", "[]")
  keys(":CnRestart<CR>")
  sees("Errors()", "[unbound-variable]")
end)

test("a missing server is named", { "" }, function()
  sees("Messages", "`no-such-cn` is not on the PATH. Run `cargo install")
  keys(":checkhealth cn<CR>")
  sees("Text()", "ERROR `no-such-cn`")
end, "vim.lsp.config('cn', { cmd = { 'no-such-cn' } })")

test("help and health", { "" }, function()
  keys(":help :CnStep<CR>")
  sees("vim.fn.getline('.')", "*:CnStep*")
  keys(":checkhealth cn<CR>")
  sees("Text()", "OK the parser is built")
  sees("Text():find('ERROR')", "nil")
end)
