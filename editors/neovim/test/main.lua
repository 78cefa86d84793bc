local function eventually(what, probe)
  assert(vim.wait(60000, probe, 20), "never saw " .. what)
  print("ok: " .. what .. "\n")
end

local function floating(text)
  return function()
    return vim.iter(vim.api.nvim_list_wins()):any(function(window)
      local shown = table.concat(vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, false))
      return vim.api.nvim_win_get_config(window).relative ~= "" and shown:find(text, 1, true) ~= nil
    end)
  end
end

local path = vim.fn.tempname() .. ".cn"
vim.fn.writefile({ "X 0 + Y 0 -> <X Y> 0", "#eval <A B^0> <B^1->", "#eval (𝑥[0] + y[0], z[0])", "f(x, x) -> x" }, path)
vim.cmd.edit(path)

eventually("highlighting", function()
  vim.treesitter.get_parser(0):parse(true)
  return vim.treesitter.get_captures_at_pos(0, 0, 0)[1].capture == "type"
end)
local function errors()
  return vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR })
end
eventually("a diagnostic", function()
  return #errors() == 1 and errors()[1].code == "non-linear"
end)
vim.api.nvim_buf_set_text(0, 3, 5, 3, 6, { "y" })
eventually("it clear", function()
  return #errors() == 0
end)
vim.api.nvim_win_set_cursor(0, { 2, 7 })
vim.lsp.buf.hover()
eventually("a normal form", floating("<A>"))
vim.api.nvim_feedkeys(vim.keycode("3G0f(lvt,:CnReduce<CR>"), "x", false)
eventually("a reduced selection", floating("<y.0 𝑥.0> 0"))
