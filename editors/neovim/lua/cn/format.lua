-- `gq` wraps comments, which the server's formatter leaves as they are, and formats the code.
local M = {}

---@param line integer
---@return boolean
local function is_prose(line)
  local text = vim.fn.getline(line)
  -- A directive counts only at the start of its own line.
  return text:find("^%s*//") ~= nil and not text:find("^%s*/+%s*cn:")
end

---For 'formatexpr'.
---@return integer status 1 has Neovim format the lines itself
function M.lines()
  local first, last = vim.v.lnum, vim.v.lnum + vim.v.count - 1
  if vim.fn.mode():find("^[iR]") then
    return is_prose(first) and 1 or 0
  end
  local lines_below, has_code = vim.fn.line("$") - last, false
  local line = last
  while line >= first do
    local bottom = line
    while line >= first and is_prose(line) do
      line = line - 1
    end
    if line < bottom then
      vim.cmd(("keepjumps normal! %dGgw%dG"):format(line + 1, bottom))
    else
      line, has_code = line - 1, true
    end
  end
  last = vim.fn.line("$") - lines_below
  if has_code and require("cn.server").client(0) then
    vim.lsp.buf.format({ name = "cn", range = { start = { first, 0 }, ["end"] = { last, #vim.fn.getline(last) } } })
  end
  vim.fn.cursor(vim.fn.line("$") - lines_below, 1)
  return 0
end

return M
