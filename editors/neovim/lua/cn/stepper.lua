-- A place in a trace. While the trace is folded, only the steps that the server keeps are visited.

---@class cn.Stepper
---@field trace cn.Trace
---@field shows_all boolean
---@field private index integer from 1. Folding leaves it alone, so unfolding comes back to it.
local Stepper = {}
Stepper.__index = Stepper

---@param trace cn.Trace
---@param shows_all boolean
---@return cn.Stepper
function Stepper.new(trace, shows_all)
  return setmetatable({ trace = trace, shows_all = shows_all, index = 1 }, Stepper)
end

---@private
---@return integer[] stops the numbers of the steps that can be shown
---@return integer current the place among them of the one that is
function Stepper:stops()
  local stops, current = {}, 1
  for number, step in ipairs(self.trace.steps) do
    if self.shows_all or step.foldedJustification then
      table.insert(stops, number)
      current = number < self.index and #stops + 1 or current
    end
  end
  return stops, current
end

---@return integer first the first of the steps that are folded into the one that is shown
---@return integer last the one that is shown
function Stepper:shown()
  local stops, current = self:stops()
  return (stops[current - 1] or 0) + 1, stops[current] or 1
end

---@return cn.Step? step unless the trace has none
function Stepper:step()
  return self.trace.steps[select(2, self:shown())]
end

---@param steps number
function Stepper:move(steps)
  local stops, current = self:stops()
  self.index = stops[math.max(1, math.min(current + steps, #stops))] or 1
end

return Stepper
