local editor = require("editor")
local lua, keys, type_slowly, sees, test = editor.lua, editor.keys, editor.type_slowly, editor.sees, editor.test

local function read(path)
  return table.concat(vim.fn.readfile(editor.root .. "/" .. path), "\n")
end

-- Neovim has neither of these by default, but most users do: a list that opens at every letter, and
-- a closing parenthesis that comes by itself and is typed over.
local COMFORTS = [[
  vim.o.completeopt = "menuone,noselect"
  vim.api.nvim_create_autocmd("LspAttach", { callback = function(event)
    local client = vim.lsp.get_client_by_id(event.data.client_id)
    local triggers = client.server_capabilities.completionProvider.triggerCharacters
    vim.list_extend(triggers, vim.split("abcdefghijklmnopqrstuvwxyzXY", ""))
    vim.lsp.completion.enable(true, client.id, event.buf, { autotrigger = true })
  end })
  vim.keymap.set("i", "(", "()<C-g>U<Left>")
  vim.keymap.set("i", ")", function()
    return vim.fn.getline("."):sub(vim.fn.col("."), vim.fn.col(".")) == ")" and "<C-g>U<Right>" or ")"
  end, { expr = true })
]]

local QUERY = "\n#eval (x[1] + y[1]^0) - y[1]^1"

local function sees_a_clean_file(text)
  sees("'{' .. Text() .. '}'", "{" .. text .. QUERY .. "}")
  sees("Hints()", "1 ⇝ (x.1 suc) x.0 0")
  sees("#vim.diagnostic.get(0, { severity = { min = vim.diagnostic.severity.WARN } }) == 0", "true")
end

test("the paper's rules are typed with its symbols", { "" }, function()
  keys("i")
  type_slowly(read("tests/paper/keys.txt") .. QUERY)
  keys("<Esc>")
  sees_a_clean_file(read("tests/paper/typed.cn"))
end, COMFORTS)

test("the paper's rules are typed as printed, and mended at once", { "" }, function()
  keys("i")
  type_slowly(read("tests/paper/printed.txt") .. QUERY)
  keys("<Esc>")
  sees("Errors()", ("syntax "):rep(10) .. "syntax]")
  keys(":lua vim.lsp.buf.code_action({ context = { only = { 'source.fixAll' } }, apply = true })<CR>")
  sees_a_clean_file(read("tests/paper/mended.cn"))
end, COMFORTS)

local function symbol_cases()
  local cases = vim.json.decode(read("tests/paper/symbol_runs.json"))
  for name, symbol in pairs(vim.json.decode(read("editors/symbols.json"))) do
    for _, more in ipairs({ "x", " Y", ",", "al" }) do
      cases["A\\" .. name .. more] = symbol == "⟨⟩" and "A⟨" .. more .. "⟩" or "A" .. symbol .. more
    end
  end
  return cases
end

test("every symbol is typed, and more after it", { "" }, function()
  for typed, expected in pairs(symbol_cases()) do
    for _, send in ipairs({ type_slowly, function(text) keys((text:gsub("<", "<lt>"))) end }) do
      keys("0C")
      send(typed)
      keys("<Esc>")
      sees("vim.fn.mode() .. '{' .. Text() .. '}'", "n{" .. expected .. "}")
    end
  end
end)

test("symbols are repeated and undone as one insertion", { "", "" }, function()
  keys([[iY\_0\^10<Esc>j.]])
  sees("Text()", "Y₀¹⁰\nY₀¹⁰")
  keys("u")
  sees("'{' .. Text() .. '}'", "{Y₀¹⁰\n}")
end)

test("a backslash shows the list", { "" }, function()
  local list = "vim.api.nvim_list_wins()[2] and Text(vim.api.nvim_win_get_buf(vim.api.nvim_list_wins()[2]))"
  keys([[i\]])
  sees(list, [[\to →]])
  keys("ti")
  sees("'{' .. tostring(" .. list .. ") .. '}'", [[{ \times × }]])
  keys("<C-x><C-o>")
  sees("'{' .. Text() .. '}'", "{×}")
  sees(list, "nil")
end)

test("omni completion adds to what is typed", { "least(x) -> x", "" }, function()
  keys("Gi#eval le<C-x><C-o>")
  sees("vim.fn.getline(2)", "#eval least")
  keys("(<C-x><C-o>")
  sees("vim.fn.getline(2)", "#eval least((X suc)")
  assert(lua("return vim.fn.getline(2)") == "#eval least((X suc)")
end)

test("a where is indented as the formatter has it, and a function of that name is not", { "" }, function()
  local lines = {
    "where(x) -> (x^0, x^1)",
    "f(x) -> (a, c, d)",
    "  where (a, b) = where(x),",
    "        e = b,",
    "        (c, d) = where(e)",
    "#assert 1 ≤",
    "  2",
  }
  local text = "{" .. table.concat(lines, "\n") .. "}"
  keys("i")
  type_slowly((table.concat(vim.tbl_map(vim.trim, lines), "\n"):gsub("≤", "\\le")))
  keys("<Esc>")
  sees("'{' .. Text() .. '}'", text)
  sees("Signs()", "✓")
  keys("gg=G:lua vim.lsp.buf.format()<CR>")
  sees("'{' .. Text() .. '}'", text)
  local capture = "vim.treesitter.get_parser(0):parse(true) and vim.treesitter.get_captures_at_pos(0, %d, 2)"
  sees("vim.iter(" .. capture:format(0) .. "):last().capture", "function")
  sees("vim.iter(" .. capture:format(2) .. "):last().capture", "keyword")
end, COMFORTS)
