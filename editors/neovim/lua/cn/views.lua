-- Draws what the server sends for the panel.
local Page = require("cn.page")

local M = {}

---@class cn.Section
---@field heading string
---@field tone "plain"|"passed"|"failed"|"warning"
---@field note string
---@field rows { label: string, term: string, marks: [integer, integer][] }[]

---@class cn.Inspection
---@field title string
---@field sections cn.Section[]
---@field traceable boolean
---@field range lsp.Range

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
---@return cn.Page
function M.inspection(inspection)
  local page = Page.new()
  page:line(inspection.title, "CnTitle")
  for _, section in ipairs(inspection.sections) do
    page:line("")
    page:line(section.heading, TONES[section.tone])
    if section.note ~= "" then
      page:line(section.note, "CnNote")
    end
    for _, row in ipairs(section.rows) do
      if row.label ~= "" then
        page:line(row.label, "CnNote")
      end
      page:term(row.term, row.marks)
    end
  end
  page:line("")
  page:line(inspection.traceable and "s step through   a all results   q close" or "q close", "CnNote")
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
  return page
end

return M
