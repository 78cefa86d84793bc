-- The abbreviations that fit what follows a backslash, in a floating window that takes no keys.
local abbreviations = require("cn.abbreviations")

local M = {}

local WIDEST = 72

---@type integer?
local window

function M.close()
  if window and vim.api.nvim_win_is_valid(window) then
    vim.api.nvim_win_close(window, true)
  end
  window = nil
end

---@param typed string
function M.show(typed)
  M.close()
  local width, lines = math.min(WIDEST, vim.o.columns - 4), { "" }
  for _, name in ipairs(abbreviations.starting_with(typed)) do
    local entry = ([[ \%s %s ]]):format(name, abbreviations.all()[name])
    if vim.fn.strdisplaywidth(lines[#lines] .. entry) > width then
      table.insert(lines, "")
    end
    lines[#lines] = lines[#lines] .. entry
  end
  if lines[1] == "" then
    return
  end
  local buffer = vim.api.nvim_create_buf(false, true)
  vim.bo[buffer].bufhidden = "wipe"
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, lines)
  local is_below = vim.fn.screenrow() + #lines + 3 < vim.o.lines
  window = vim.api.nvim_open_win(buffer, false, {
    relative = "cursor",
    anchor = is_below and "NW" or "SW",
    row = is_below and 1 or 0,
    col = 0,
    width = #lines > 1 and width or vim.fn.strdisplaywidth(lines[1]),
    height = #lines,
    style = "minimal",
    border = "rounded",
    focusable = false,
    noautocmd = true,
  })
end

return M
