-- `gq` wraps comments, which the server's formatter leaves as they are, and formats the code.
local M = {}

---@param line integer
---@return string? marker `//` or `///`, if the line is prose
local function marker_of(line)
  local text = vim.fn.getline(line)
  -- A directive counts only at the start of its own line.
  return not text:find("^%s*/+%s*cn:") and text:match("^%s*(//+)") or nil
end

---For 'formatexpr'. Among code, comments are only broken and not joined: they may be lists or old rules.
---@return integer status 1 has Neovim format the lines itself
function M.lines()
  local first, last = vim.v.lnum, vim.v.lnum + vim.v.count - 1
  if vim.fn.mode():find("^[iR]") then
    return marker_of(first) and 1 or 0
  end
  local has_code = vim.iter(vim.api.nvim_buf_get_lines(0, first - 1, last, false)):any(function(text)
    return text:find("%S") ~= nil and not text:find("^%s*//")
  end)
  local lines_below, bottom = vim.fn.line("$") - last, last
  while bottom >= first do
    local top, marker = bottom, marker_of(bottom)
    while marker and not has_code and top > first and marker_of(top - 1) == marker do
      top = top - 1
    end
    if marker then
      vim.cmd(("keepjumps normal! %dGgw%dG"):format(top, bottom))
    end
    bottom = top - 1
  end
  last = vim.fn.line("$") - lines_below
  if has_code and require("cn.server").client(0) then
    vim.lsp.buf.format({ name = "cn", range = { start = { first, 0 }, ["end"] = { last, #vim.fn.getline(last) } } })
  end
  vim.fn.cursor(vim.fn.line("$") - lines_below, 1)
  return 0
end

return M
