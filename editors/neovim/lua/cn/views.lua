-- Draws what the server sends for the panel.
local Page = require("cn.page")

local M = {}

---@class cn.Section
---@field heading string
---@field tone "plain"|"passed"|"failed"|"warning"
---@field note string
---@field code string? if it is a diagnostic
---@field rows { label: string, term: string, marks: [integer, integer][] }[]

---@class cn.Inspection
---@field title string
---@field sections cn.Section[]
---@field traceable boolean
---@field refuted boolean?
---@field range lsp.Range? an overview of the file has none

---@class cn.Step
---@field before string
---@field redex [integer, integer][]
---@field term string
---@field reduct [integer, integer][]
---@field justification string
---@field rule { text: string, location: lsp.Location? }?

---@class cn.Trace
---@field source string
---@field start string
---@field steps cn.Step[]
---@field truncated boolean
---@field warnings { message: string }[]

local TONES = { plain = "CnHeading", passed = "CnPassed", failed = "CnFailed", warning = "CnWarning" }

---@param text string
---@return cn.Page
function M.message(text)
  local page = Page.new()
  page:line(text, "CnNote")
  return page
end

---@param inspection cn.Inspection
---@return string? code of the first diagnostic
function M.first_code(inspection)
  local section = vim.iter(inspection.sections):find(function(each)
    return each.code ~= nil
  end)
  return section and section.code
end

---@param inspection cn.Inspection
---@return string
local function keys_of(inspection)
  return (M.first_code(inspection) and "e explain   " or "")
    .. (inspection.traceable and "s step   a all results   " or "")
    .. (inspection.refuted and "c copy   C LaTeX   " or "")
    .. "m pin   q close"
end

---@param inspection cn.Inspection
---@return cn.Page
function M.inspection(inspection)
  local page = Page.new()
  page:line(inspection.title, "CnTitle")
  for _, section in ipairs(inspection.sections) do
    page:line("")
    page:line(section.heading, TONES[section.tone])
    for sentence in section.note:gmatch("[^\n]+") do
      page:line(sentence, not section.code and "CnNote" or nil)
    end
    for _, row in ipairs(section.rows) do
      if row.label ~= "" then
        page:line((row.label:gsub("`", "")), "CnNote")
      end
      page:term(row.term, row.marks)
    end
  end
  page:line("")
  page:line(keys_of(inspection), "CnNote")
  return page
end

---@param trace cn.Trace
---@param index integer from 1
---@return cn.Page
function M.step(trace, index)
  local page, step = Page.new(), trace.steps[index]
  page:line(trace.source, "CnTitle")
  page:line("")
  if step then
    page:line(("Step %d of %s%d"):format(index, trace.truncated and "the first " or "", #trace.steps), "CnHeading")
    page:term(step.before, step.redex, "CnRedex")
    page:line("")
    page:line(step.justification, "CnNote")
    if step.rule then
      page:term(step.rule.text)
    end
    page:line("")
    page:line("gives", "CnNote")
    page:term(step.term, step.reduct)
  else
    page:line("No step applies", "CnHeading")
    page:term(trace.start)
  end
  for _, warning in ipairs(index >= #trace.steps and trace.warnings or {}) do
    page:line("")
    page:line(warning.message, "CnWarning")
  end
  page:line("")
  page:line("n next   p back   r rule   q leave", "CnNote")
  page:line("c copy   C copy as LaTeX", "CnNote")
  return page
end

return M
