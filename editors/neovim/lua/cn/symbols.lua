-- `\to` becomes `→` as it is typed. No abbreviation starts another, so there is nothing to wait for.
local M = {}

---@type table<string, string>?
local symbols

---For `InsertCharPre`.
function M.expand()
  local typed = vim.api.nvim_get_current_line():sub(1, vim.fn.col(".") - 1):match("\\([^\\%s]*)$")
  if not typed or vim.g.cn_symbols == false then
    return
  end
  symbols = symbols or vim.json.decode(require("cn.checkout").read("editors/symbols.json"))
  local symbol = symbols[typed .. vim.v.char]
  if symbol then
    vim.v.char = ""
    vim.api.nvim_feedkeys(vim.keycode("<BS>"):rep(#typed + 1) .. symbol, "in", false)
  end
end

return M
