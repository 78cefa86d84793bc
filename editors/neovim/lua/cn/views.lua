-- Draws what the server sends for the panel.
local Page = require("cn.page")

local M = {}

---@class cn.Rule
---@field path string
---@field line integer
---@field text string
---@field location lsp.Location?

---@class cn.Section
---@field heading string
---@field tone "plain"|"passed"|"failed"|"warning"
---@field note string
---@field code string? if it is a diagnostic
---@field rows { label: string, term: string, marks: [integer, integer][] }[]
---@field columns string[]? of a proof's table
---@field rules { rule: cn.Rule, cells: string[] }[]? its rows

---@class cn.Inspection
---@field title string
---@field sections cn.Section[]
---@field traceable boolean
---@field refuted boolean?
---@field proved boolean?
---@field range lsp.Range? an overview of the file has none

---@class cn.Step
---@field before string
---@field redex [integer, integer][]
---@field term string
---@field reduct [integer, integer][]
---@field justification string
---@field foldedJustification string? unless the step is folded away
---@field rule cn.Rule?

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
    .. (inspection.proved and "r rule   " or "")
    .. ((inspection.refuted or inspection.proved) and "c copy   C LaTeX   " or "")
    .. "m pin   q close"
end

---A table would not fit, so each rule has its cells below it.
---@param page cn.Page
---@param section cn.Section
local function draw_rules(page, section)
  local labels, width = {}, 0
  for column = 2, #(section.columns or {}) do
    labels[column] = section.columns[column]:gsub("`", "")
    width = math.max(width, vim.fn.strdisplaywidth(labels[column]))
  end
  for _, row in ipairs(section.rules or {}) do
    local first = #page.lines + 1
    local place = ("%s:%d"):format(vim.fs.basename(row.rule.path), row.rule.line)
    page:line("  " .. row.cells[1] .. "  " .. place)
    page:mark_end(#place, row.rule.location and "CnLink" or "CnNote")
    for column = 2, #row.cells do
      local padding = (" "):rep(width + 2 - vim.fn.strdisplaywidth(labels[column]))
      page:line("    " .. labels[column] .. padding .. row.cells[column], "CnNote")
      page:mark_end(#row.cells[column], "CnCode")
    end
    page:link(first, row.rule.location)
  end
end

---@param inspection cn.Inspection
---@return cn.Page
function M.inspection(inspection)
  local page = Page.new()
  page:line(inspection.title, "CnTitle")
  -- The end of a proof is seldom in sight.
  if inspection.proved then
    page:line(keys_of(inspection), "CnNote")
  end
  for _, section in ipairs(inspection.sections) do
    page:line("")
    page:line(section.heading, TONES[section.tone])
    for sentence in section.note:gmatch("[^\n]+") do
      if inspection.proved and not section.code then
        page:prose(sentence)
      else
        page:line(sentence, not section.code and "CnNote" or nil)
      end
    end
    draw_rules(page, section)
    for _, row in ipairs(section.rows) do
      if row.label ~= "" then
        page:line((row.label:gsub("`", "")), "CnNote")
      end
      page:term(row.term, row.marks)
    end
  end
  if not inspection.proved then
    page:line("")
    page:line(keys_of(inspection), "CnNote")
  end
  return page
end

---@param stepper cn.Stepper
---@return cn.Page
function M.step(stepper)
  local page, trace, step = Page.new(), stepper.trace, stepper:step()
  local first, index = stepper:shown()
  page:line(trace.source, "CnTitle")
  page:line("")
  if step then
    page:line(("Step %d of %s%d"):format(index, trace.truncated and "the first " or "", #trace.steps), "CnHeading")
    if first < index then
      local folded = first + 1 < index and ("steps %d to "):format(first) or "step "
      page:line("after the bookkeeping of " .. folded .. (index - 1), "CnNote")
    end
    page:term(step.before, step.redex, "CnRedex")
    page:line("")
    page:line(not stepper.shows_all and step.foldedJustification or step.justification, "CnNote")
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
  local toggle = stepper.shows_all and "fold" or "show"
  page:line(("b %s bookkeeping   c copy   C LaTeX"):format(toggle), "CnNote")
  page:link(1, step and step.rule and step.rule.location)
  return page
end

return M
