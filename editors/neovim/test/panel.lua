local editor = require("editor")
local lua, keys, sees, test = editor.lua, editor.keys, editor.sees, editor.test

local PROGRAM = { "f(x) -> y", "#assert (A suc)x == (B suc)x", "#assert x == x", "#eval f(x)", "#eval x[2]" }

local function open_panel()
  keys(":CnPanel<CR>")
  sees("Panel()", "unbound-variable\n`y` is not bound on the left side\nhelp: use a variable")
end

test("the gutter and the hints say how each query stands", PROGRAM, function()
  sees("Signs()", "2✗ 3✓ 4⊘ ")
  sees("Hints()", "⊘ not run, as the definition of `f` has an error\n2 ⇝ (x.2 suc)")
  keys("$Cf(x)<Esc>")
  sees("Signs()", "2✗ 3✓ 4… ")
end, "vim.lsp.config('cn', { settings = { cn = { budget = { steps = 1e13 } } } })")

test("the panel is pinned, and its counterexample copied", PROGRAM, function()
  open_panel()
  keys("j:CnPin<CR>ggO<Esc>G")
  keys(":3s/B/C/<CR>G")
  sees("Panel()", "(C suc) x.0 0")
  keys("<C-w>wc")
  sees("vim.fn.getreg('\"')", "left: (A suc) x.0 0\nright: (C suc) x.0 0")
  keys("m<C-w>w")
  sees("Panel()", "Plain value 2")
end)

test("a pin goes with its line", PROGRAM, function()
  keys("j:CnPin<CR>")
  sees("Panel()", "Counterexample")
  keys("ddG")
  sees("Panel()", "Plain value 2")
end)

test("the panel is below on a narrow screen, and beside on a wide one", PROGRAM, function()
  open_panel()
  sees("vim.o.columns .. vim.fn.winlayout()[1]", "80col")
  keys(":set columns=140<CR>")
  sees("vim.fn.winlayout()[1]", "row")
end)

for name, case in pairs({
  [":bd"] = { ":badd notes.txt<CR>:bd<CR>", "[text]" },
  ["<C-w>c"] = { "<C-w>c", "[cn]" },
  [":only"] = { "<C-w>w:only<CR>", "[cn]" },
  [":bd and :edit at once"] = { ":badd other.txt<CR>:bd | edit notes.txt<CR>", "[text]" },
}) do
  test(name .. " does not trap one in the panel", PROGRAM, function(path)
    keys(":set number<CR>")
    open_panel()
    keys(case[1])
    sees("Layout()", case[2])
    assert(lua("return vim.wo.number and not vim.wo.winfixbuf and vim.wo.statusline ~= ' CN'"))
    keys(":edit " .. path .. "<CR>gg")
    sees("Errors()", "[unbound-variable")
    open_panel()
  end)
end

test("the panel forgets a deleted buffer", PROGRAM, function()
  open_panel()
  keys(":bd<CR>")
  sees("Panel()", "Put the cursor on")
end)

test("a restored session has a live panel", PROGRAM, function(path)
  open_panel()
  keys(":mksession " .. path .. ".vim<CR>")
  sees(("vim.fn.filereadable(%q)"):format(path .. ".vim"), "1")
  editor.restart()
  for _ = 1, 2 do
    keys(":source " .. path .. ".vim<CR>")
    sees("Panel()", "unbound-variable")
    keys("G")
    sees("Panel()", "Plain value 2")
    sees("Layout()", "[cn|cnpanel]")
  end
end)
