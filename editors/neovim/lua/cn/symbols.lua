-- `\to` becomes `→` as it is typed. An abbreviation is replaced as soon as it is whole, and again if
-- it grows into a longer one: `\down` shows `↓`, then `↓a` to `↓arro`, and then `↓`.
local abbreviations = require("cn.abbreviations")

local M = {}

---@class cn.Growing
---@field line integer
---@field before string the line up to the backslash
---@field typed string the keys after the backslash
---@field shown string what stands in the line for them

---@type cn.Growing? the last abbreviation, for as long as it may grow
local growing
-- The keys that write a symbol come back as typed characters.
local is_writing = false

---@return string
local function before_cursor()
  return vim.api.nvim_get_current_line():sub(1, vim.fn.col(".") - 1)
end

---@param text string the line up to the cursor
---@return string? before the line up to a backslash in code
---@return string? typed the keys after it
local function pending(text)
  if vim.g.cn_symbols == false or text:find("//", 1, true) or text:find('"', 1, true) then
    return nil
  end
  return text:match("^(.*)\\([^\\%s]*)$")
end

---@param old string the text before the cursor that is to go
---@param symbols string
local function write(old, symbols)
  local is_pair = symbols == "⟨⟩"
  local erase = vim.keycode("<BS>"):rep(vim.fn.strchars(old, true))
  local after = (is_pair and "<C-g>U<Left>" or "") .. "<Cmd>lua require('cn.symbols').written()<CR>"
  vim.v.char, is_writing = "", true
  -- `keycode` also escapes the byte 0x80, which `₀` has and which would start a special key.
  vim.api.nvim_feedkeys(erase .. vim.keycode(symbols) .. vim.keycode(after), "in", false)
end

function M.written()
  is_writing = false
end

---For `InsertCharPre`.
function M.expand()
  if is_writing then
    return
  end
  local text, line, key = before_cursor(), vim.fn.line("."), vim.v.char
  local last = growing and growing.line == line and text == growing.before .. growing.shown and growing
  local before, typed = pending(text)
  if last then
    before, typed = last.before, last.typed
  end
  growing = nil
  if not before or not typed then
    return
  end
  local symbols = abbreviations.symbols_of(typed .. key, before)
  if symbols then
    write(text:sub(#before + 1), symbols)
    growing = { line = line, before = before, typed = typed .. key, shown = symbols }
  elseif last and #abbreviations.starting_with(typed .. key) > 0 then
    growing = { line = line, before = before, typed = typed .. key, shown = last.shown .. key }
  end
end

---@param event vim.api.keyset.create_autocmd.callback_args
local function update_list(event)
  local is_typing = event.event == "TextChangedI" or event.event == "CursorMovedI"
  local _, typed = pending(before_cursor())
  if is_typing and typed and vim.fn.pumvisible() == 0 then
    require("cn.symbol_list").show(typed)
  else
    require("cn.symbol_list").close()
  end
  if not is_typing or (growing and before_cursor() ~= growing.before .. growing.shown) then
    growing, is_writing = nil, false
  end
end

---@param buffer integer
function M.start(buffer)
  local group = vim.api.nvim_create_augroup("cn.symbols", { clear = false })
  vim.api.nvim_clear_autocmds({ group = group, buffer = buffer })
  vim.api.nvim_create_autocmd("InsertCharPre", { group = group, buffer = buffer, callback = M.expand })
  -- Unlike `InsertLeave`, `ModeChanged` also comes after Ctrl-C.
  local events = { "TextChangedI", "CursorMovedI", "ModeChanged", "BufLeave" }
  vim.api.nvim_create_autocmd(events, { group = group, buffer = buffer, callback = update_list })
end

return M
