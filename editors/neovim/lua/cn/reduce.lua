-- Reduces a term, and shows, copies or inserts the result.
local places = require("cn.place")
local server = require("cn.server")

local M = {}

---@alias cn.Action "show"|"replace"|"copy"|"latex"
---@alias cn.Export "trace"|"counterexample"|"proof"

---@class cn.Reduction
---@field result string
---@field replacement string?
---@field elided boolean
---@field value integer|integer[]|nil
---@field warnings { message: string }[]
---@field range lsp.Range

local LONGEST_SHOWN = 2000
local EXPORTS = {
  trace = "cn.exportTrace",
  counterexample = "cn.exportCounterexample",
  proof = "cn.exportProof",
}

local refuse = server.refuse

---@param reduction cn.Reduction
local function show(reduction)
  local result = vim.fn.strcharpart(reduction.result, 0, LONGEST_SHOWN)
  local lines = { result .. (#result < #reduction.result and " …" or "") }
  local value = reduction.value
  if value then
    local shown = type(value) == "table" and "(" .. table.concat(value, ", ") .. ")" or value
    table.insert(lines, "// plain value " .. shown)
  end
  for _, warning in ipairs(reduction.warnings) do
    table.insert(lines, "// " .. warning.message)
  end
  local options = { border = "rounded", focus_id = "cn-reduce", focus = false, max_width = 100 }
  local buffer = vim.lsp.util.open_floating_preview(lines, "", options)
  pcall(vim.treesitter.start, buffer, "cn")
end

---@param reduction cn.Reduction
---@param buffer integer
local function replace(reduction, buffer)
  local edit = { range = reduction.range, newText = reduction.replacement }
  vim.lsp.util.apply_text_edits({ edit }, buffer, assert(server.client(buffer)).offset_encoding)
end

---@param text string
---@param what string
local function copy(text, what)
  local kind = text:find("\n$") and "V" or "v"
  vim.fn.setreg('"', text, kind)
  if vim.fn.has("clipboard") == 1 then
    vim.fn.setreg("+", text, kind)
  end
  vim.notify(("CN: the %s is copied"):format(what))
end

---@param what cn.Export
---@param place cn.Place
---@param options { notation: "auto"|"latex", allSteps: boolean }
function M.export(what, place, options)
  server.run(EXPORTS[what], place, options, function(export, problem)
    if export then
      copy(export.text, what)
    else
      refuse(problem or "no answer")
    end
  end)
end

---@param action cn.Action
---@param place cn.Place
function M.run(action, place)
  if action == "replace" and not vim.bo[place.buffer].modifiable then
    return refuse("this buffer cannot be changed")
  end
  local tick = vim.b[place.buffer].changedtick
  server.run("cn.reduce", place, { notation = action == "latex" and "latex" or "auto" }, function(reduction, problem)
    ---@cast reduction cn.Reduction?
    if not reduction then
      return refuse(problem or "no answer")
    elseif action == "show" then
      return show(reduction)
    elseif reduction.elided then
      return refuse("the result is too long for the editor; `cn eval` prints all of it")
    elseif action ~= "replace" then
      copy(reduction.result, "result")
    elseif vim.api.nvim_buf_is_valid(place.buffer) and vim.b[place.buffer].changedtick == tick then
      replace(reduction, place.buffer)
    else
      return refuse("the text has changed in the meantime, so nothing is replaced")
    end
    for _, warning in ipairs(reduction.warnings) do
      vim.notify("CN: " .. warning.message, vim.log.levels.WARN)
    end
  end)
end

---@type cn.Action
local pending_action = "show"

---@param motion "line"|"char"|"block"
function M.on_motion(motion)
  M.run(pending_action, places.between("'[", "']", motion == "line"))
end

---For an expression mapping, in Normal or Visual mode.
---@param action cn.Action
---@return string keys
function M.operator(action)
  pending_action = action
  vim.o.operatorfunc = "v:lua.require'cn.reduce'.on_motion"
  return "g@"
end

return M
