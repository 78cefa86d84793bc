-- Ranges in a buffer, as the server takes them.
local M = {}

---@class cn.Place
---@field buffer integer
---@field from [integer, integer] line and byte, both from 0
---@field to [integer, integer] the same, just past the end

---@return cn.Place
function M.cursor()
  local line, byte = unpack(vim.api.nvim_win_get_cursor(0))
  return { buffer = vim.api.nvim_get_current_buf(), from = { line - 1, byte }, to = { line - 1, byte } }
end

---@param first integer from 1
---@param last integer
---@return cn.Place
function M.lines(first, last)
  return { buffer = vim.api.nvim_get_current_buf(), from = { first - 1, 0 }, to = { last - 1, #vim.fn.getline(last) } }
end

---@param one string a mark, as for `getpos()`
---@param other string
---@param is_linewise boolean
---@return cn.Place
function M.between(one, other, is_linewise)
  local region = vim.fn.getregionpos(vim.fn.getpos(one), vim.fn.getpos(other), { type = "v", exclusive = false })
  local first, last = region[1][1], region[#region][2]
  if is_linewise then
    return M.lines(first[2], last[2])
  end
  local from = { first[2] - 1, math.max(first[3] - 1, 0) }
  return { buffer = vim.api.nvim_get_current_buf(), from = from, to = { last[2] - 1, last[3] } }
end

---The visual selection that is being made, or else the cursor.
---@return cn.Place
function M.current()
  local mode = vim.fn.mode()
  return (mode == "v" or mode == "V") and M.between("v", ".", mode == "V") or M.cursor()
end

---@param command vim.api.keyset.create_user_command.command_args
---@return cn.Place
function M.of_command(command)
  if command.range == 0 then
    return M.cursor()
  end
  local is_visual = vim.fn.line("'<") == command.line1 and vim.fn.line("'>") == command.line2
  if is_visual and vim.fn.visualmode() == "v" then
    return M.between("'<", "'>", false)
  end
  return M.lines(command.line1, command.line2)
end

local namespace = vim.api.nvim_create_namespace("cn.place")

---Only one place of a buffer is followed at a time.
---@param place cn.Place
---@return fun(): cn.Place? current where edits have moved the place, while its line is there
function M.follow_edits(place)
  vim.api.nvim_buf_clear_namespace(place.buffer, namespace, 0, -1)
  local options = { strict = false, invalidate = true }
  local marks = vim.tbl_map(function(point)
    return vim.api.nvim_buf_set_extmark(place.buffer, namespace, point[1], point[2], options)
  end, { place.from, place.to })
  return function()
    if vim.api.nvim_buf_is_loaded(place.buffer) then
      local from = vim.api.nvim_buf_get_extmark_by_id(place.buffer, namespace, marks[1], { details = true })
      local to = vim.api.nvim_buf_get_extmark_by_id(place.buffer, namespace, marks[2], {})
      if from[1] and to[1] and not from[3].invalid then
        return { buffer = place.buffer, from = { from[1], from[2] }, to = to }
      end
    end
  end
end

---@param buffer integer
---@param line integer
---@return string
local function text_of(buffer, line)
  return vim.api.nvim_buf_get_lines(buffer, line, line + 1, false)[1] or ""
end

---@param place cn.Place
---@param encoding "utf-8"|"utf-16"|"utf-32"
---@return lsp.Range
function M.to_range(place, encoding)
  ---@param point [integer, integer]
  ---@return lsp.Position
  local function position(point)
    return { line = point[1], character = vim.str_utfindex(text_of(place.buffer, point[1]), encoding, point[2], false) }
  end
  return { start = position(place.from), ["end"] = position(place.to) }
end

---@param buffer integer
---@param range lsp.Range
---@param encoding "utf-8"|"utf-16"|"utf-32"
---@return cn.Place
function M.of_range(buffer, range, encoding)
  ---@param position lsp.Position
  ---@return [integer, integer]
  local function point(position)
    return { position.line, vim.str_byteindex(text_of(buffer, position.line), encoding, position.character, false) }
  end
  return { buffer = buffer, from = point(range.start), to = point(range["end"]) }
end

return M
