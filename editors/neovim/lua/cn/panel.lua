-- The side panel. It follows the cursor, except while it steps through a trace.
local places = require("cn.place")
local server = require("cn.server")
local views = require("cn.views")
local window = require("cn.window")

local M = {}

local PAUSE_MS = 80
local NARROWEST_SCREEN = 110
local NOTHING = "Put the cursor on a term, a condition or a query."

---@type cn.Place? what the panel is about
local place
---@type { trace: cn.Trace, index: integer }?
local stepper
---@type fun()
local cancel = function() end
local timer = assert(vim.uv.new_timer())
local has_opened = false

---@param command string
---@param options table<string, any>
---@param on_result fun(result: table)
local function request(command, options, on_result)
  cancel()
  timer:stop()
  stepper = nil
  if place and vim.api.nvim_buf_is_valid(place.buffer) then
    -- What is shown is about another place, so it must not stay for long.
    timer:start(4 * PAUSE_MS, 0, vim.schedule_wrap(function()
      window.draw(views.message("Working… (:CnCancel stops it)"))
    end))
    cancel = server.run(command, place, options, function(result, problem)
      timer:stop()
      vim.schedule(function()
        if result then
          on_result(result)
        else
          window.draw(views.message(problem or NOTHING))
        end
      end)
    end)
  end
end

---@param thorough boolean
local function inspect(thorough)
  request("cn.inspect", { thorough = thorough }, function(inspection)
    window.draw(views.inspection(inspection))
  end)
end

---@param steps integer
local function move(steps)
  if stepper then
    stepper.index = math.max(1, math.min(stepper.index + steps, #stepper.trace.steps))
    window.draw(views.step(stepper.trace, stepper.index))
  end
end

local function go_to_rule()
  local location = stepper and vim.tbl_get(stepper.trace.steps, stepper.index, "rule", "location")
  if location then
    vim.cmd.wincmd("p")
    vim.lsp.util.show_document(location, "utf-8", { focus = true })
  end
end

local function leave()
  if stepper then
    inspect(false)
    vim.cmd.wincmd("p")
  else
    window.close()
  end
end

---@param event vim.api.keyset.create_autocmd.callback_args
local function follow(event)
  local is_edit = event.event == "TextChanged" or event.event == "TextChangedI"
  if not window.is_open() or vim.bo[event.buf].filetype ~= "cn" or (stepper and not is_edit) then
    return
  end
  local current = places.current()
  if is_edit or event.event == "LspAttach" or not vim.deep_equal(current, place) then
    place = current
    cancel()
    timer:start(PAUSE_MS, 0, vim.schedule_wrap(function()
      inspect(false)
    end))
  end
end

---@param direction integer
---@return fun()
local function mover(direction)
  return function()
    move(direction * vim.v.count1)
  end
end

---@param at cn.Place?
local function open(at)
  place, has_opened = at or place, true
  local events = { "CursorMoved", "CursorMovedI", "TextChanged", "TextChangedI", "BufEnter", "LspAttach" }
  vim.api.nvim_create_autocmd(events, { group = vim.api.nvim_create_augroup("cn.panel", {}), callback = follow })
  window.open({
    n = mover(1),
    ["<Right>"] = mover(1),
    p = mover(-1),
    ["<Left>"] = mover(-1),
    N = mover(math.huge),
    P = mover(-math.huge),
    r = go_to_rule,
    ["<CR>"] = go_to_rule,
    s = M.step,
    a = M.all_results,
    q = leave,
  })
end

---@param at cn.Place? by default what the panel shows
function M.step(at)
  open(at)
  request("cn.trace", {}, function(trace)
    stepper = { trace = trace, index = 1 }
    move(0)
    window.focus()
  end)
end

---@param at cn.Place? by default what the panel shows
function M.all_results(at)
  open(at)
  inspect(true)
end

function M.toggle()
  if window.is_open() then
    cancel()
    window.close()
  else
    open(places.cursor())
    inspect(false)
  end
end

function M.cancel()
  server.cancel()
  timer:stop()
  if not stepper then
    window.draw(views.message("Cancelled."))
  end
end

---Opens the panel for the first CN buffer, where there is a screen with room for it.
function M.open_once()
  local has_room = #vim.api.nvim_list_uis() > 0 and vim.api.nvim_win_get_width(0) >= NARROWEST_SCREEN
  if not has_opened and has_room and vim.g.cn_panel ~= false and vim.bo.filetype == "cn" and not vim.wo.diff then
    M.toggle()
  end
end

return M
