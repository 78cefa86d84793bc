local editor = require("editor")
local lua, keys, sees, test = editor.lua, editor.keys, editor.sees, editor.test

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
  sees("vim.fn.getreg('\"')", [[({y}0)\,\mathsf{0}]])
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
  keys("c")
  sees("vim.fn.getreg('\"')", "\n-> ")
  keys("C")
  sees("vim.fn.getreg('\"')", "\\end{align*}")
  keys("q")
  sees("Panel()", "Rule 2 of 2")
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
  sees("Messages", "`no-such-cn` is not on the PATH. Run :CnBuild")
  keys(":checkhealth cn<CR>")
  sees("Text()", "ERROR `no-such-cn`")
end, "vim.lsp.config('cn', { cmd = { 'no-such-cn' } }) -- no server")

test("help and health", { "" }, function()
  keys(":help :CnStep<CR>")
  sees("vim.fn.getline('.')", "*:CnStep*")
  keys(":checkhealth cn<CR>")
  sees("Text()", "OK the parser is built")
  sees("Text():find('ERROR')", "nil")
end)

test("a fix and a diagnostic's page are reached from anywhere on the line", { "X 0 + Y 0 -> <XY> 0" }, function()
  sees("Errors()", "[unbound-variable]")
  keys("0:CnExplain<CR>")
  sees("vim.fn.getline(1)", "# unbound-variable")
  keys("qgra")
  sees("Text()", "<X Y> 0")
end)

test("gq wraps comments, and joins no directive", {
  "/// " .. ("word "):rep(9),
  "// cn: allow(lost-condition)",
  "// why",
  "f(x,y)->x",
}, function()
  keys(":set textwidth=30<CR>gqG")
  sees("Text()", "/// word word word word word\n/// word word word word\n// cn: allow(lost-condition)\n// why\n")
  sees("Text()", "\nf(x, y) -> x")
end)

test("gq joins only comments of one kind, and none among code", { "// a", "// b", "/// c", "f(x)->x" }, function()
  keys("gqG")
  sees("Text()", "// a\n// b\n/// c\nf(x) -> x")
  keys("gggq2j")
  sees("Text()", "// a b\n/// c\n")
end)

test("changed settings apply at once", { "#eval <A>" }, function()
  sees("Hints()", "⇝ <A>")
  keys(":lua vim.lsp.config('cn', { settings = { cn = { symbols = 'unicode' } } })<CR>")
  sees("Hints()", "⇝ ⟨A⟩")
end)

test("a new answer reaches the screen, also after a redraw while it was on its way", { "#eval <A>" }, function()
  local drawn = "vim.cmd('redraw!') and vim.inspect(vim.api.nvim_buf_get_extmarks(0, -1, 0, -1, { details = true }))"
  sees(drawn, "⇝ <A>")
  keys(":lua vim.lsp.config('cn', { settings = { cn = { symbols = 'unicode' } } })<CR>")
  sees(drawn, "⇝ ⟨A⟩")
end, [[
  local refresh = vim.lsp.handlers["workspace/inlayHint/refresh"]
  vim.lsp.handlers["workspace/inlayHint/refresh"] = function(...)
    local result = refresh(...)
    vim.cmd("redraw!")
    return result
  end
]])

test("a buffer is served without a name, and under each new one", { "" }, function(path)
  keys(":enew<CR>:setf cn<CR>if(X0) -> X0<Esc>")
  sees("Errors()", "[syntax]")
  keys("gra")
  sees("Text()", "f(X 0) -> X 0")
  keys(":w " .. path .. "1.cn<CR>")
  sees("vim.api.nvim_buf_get_name(0) .. tostring(vim.bo.modified)", path .. "1.cnfalse")
  sees("vim.fn.bufexists('untitled://cn-1')", "0")
  keys("o#eval f(a[0])<Esc>:w<CR>:CnReduce copy<CR>")
  sees("vim.fn.getreg('\"')", "a.0 0")
  assert(vim.fn.readfile(path .. "1.cn")[2] == "#eval f(a[0])")
  keys(":file " .. path .. "2.cn<CR>o#eval g(b[0])<Esc>")
  sees("Errors()", "[unknown-function]")
  keys("0fgrf:CnReduce copy<CR>")
  sees("vim.fn.getreg('\"')", "b.0 0")
end)

test("every example opens and runs", { "" }, function()
  for file in vim.fs.dir(editor.root .. "/examples") do
    keys((":CnExample %s<CR>"):format(vim.fn.fnamemodify(file, ":r")))
    sees("vim.fn.expand('%:t') .. Signs():gsub('[%d%s]', ''):gsub('✓', '') .. '.'", file .. ".")
    sees("Signs()", "✓")
    sees("Errors()", "[]")
  end
end)

-- What Neovim 0.12 changes for this plugin, imitated in 0.11.
local LIKE_0_12 = [[
  local decode = vim.json.decode
  vim.json.decode = function(text) return decode(text) end
  local refresh = vim.lsp.codelens.refresh
  vim.lsp.codelens.enable = function(_, filter) Lenses = filter.bufnr refresh(filter) end
  vim.lsp.codelens.refresh = function() error("deprecated") end
  local buffers = vim.lsp.get_buffers_by_client_id
  vim.lsp.get_buffers_by_client_id = function(id)
    assert(not debug.getinfo(2, "S").source:find("editors/neovim"), "deprecated")
    return buffers(id)
  end
]]

test("null as vim.NIL, and no deprecated call", { "#eval <A^0 A^1>", "", "limit 3" }, function()
  sees("Lenses == vim.api.nvim_get_current_buf()", "true")
  sees("Hints()", "⇝ <A>")
  keys(":CnReduce<CR>")
  sees("Float()", "<A>")
  keys(":CnStep<CR>")
  sees("Panel()", "by merge")
  keys("rqG")
  sees("Panel()", "This file")
end, LIKE_0_12)
