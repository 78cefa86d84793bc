-- Lines with highlights, for the panel.

---@class cn.Page
---@field lines string[]
---@field spans [integer, integer, integer, string][] line, first byte, end byte and highlight group
local Page = {}
Page.__index = Page

local namespace = vim.api.nvim_create_namespace("cn.panel")

---@return cn.Page
function Page.new()
  return setmetatable({ lines = {}, spans = {} }, Page)
end

---@param text string
---@param group string?
function Page:line(text, group)
  table.insert(self.lines, (text:gsub("[\r\n]", " ")))
  if group then
    table.insert(self.spans, { #self.lines - 1, 0, #text, group })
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
