-- Lines with highlights, for the panel.

---@class cn.Page
---@field lines string[]
---@field spans [integer, integer, integer, string][] line, first byte, end byte and highlight group
---@field links table<integer, lsp.Location> where each line leads, from 1
local Page = {}
Page.__index = Page

local namespace = vim.api.nvim_create_namespace("cn.panel")

---@return cn.Page
function Page.new()
  return setmetatable({ lines = {}, spans = {}, links = {} }, Page)
end

---@param text string
---@param group string?
function Page:line(text, group)
  table.insert(self.lines, (text:gsub("[\r\n]", " ")))
  if group then
    table.insert(self.spans, { #self.lines - 1, 0, #text, group })
  end
end

---Highlights the end of the last line.
---@param bytes integer
---@param group string
function Page:mark_end(bytes, group)
  local length = #self.lines[#self.lines]
  table.insert(self.spans, { #self.lines - 1, length - bytes, length, group })
end

---@param text string with code between backticks, which is highlighted in their place
function Page:prose(text)
  self:line("")
  for at, part in ipairs(vim.split(text, "`", { plain = true })) do
    self.lines[#self.lines] = self.lines[#self.lines] .. part
    if at % 2 == 0 then
      self:mark_end(#part, "CnCode")
    end
  end
end

---Has the lines from `first` to the last lead to a place.
---@param first integer from 1
---@param location lsp.Location?
function Page:link(first, location)
  for line = first, #self.lines do
    self.links[line] = location
  end
end

---@param text string
---@param marks [integer, integer][]? starts and ends, in characters
---@param group string?
function Page:term(text, marks, group)
  local indent = "  "
  self:line(indent .. text)
  for _, mark in ipairs(marks or {}) do
    local from = vim.str_byteindex(text, "utf-32", mark[1], false)
    local to = vim.str_byteindex(text, "utf-32", mark[2], false)
    table.insert(self.spans, { #self.lines - 1, #indent + from, #indent + to, group or "CnMark" })
  end
end

---@param buffer integer
function Page:draw(buffer)
  vim.bo[buffer].modifiable = true
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, self.lines)
  vim.bo[buffer].modifiable = false
  vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
  for _, span in ipairs(self.spans) do
    vim.api.nvim_buf_set_extmark(buffer, namespace, span[1], span[2], { end_col = span[3], hl_group = span[4] })
  end
end

return Page
