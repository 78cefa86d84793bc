-- The side panel. It follows the cursor, except while it is pinned or steps through a trace.
local Stepper = require("cn.stepper")
local places = require("cn.place")
local server = require("cn.server")
local views = require("cn.views")
local window = require("cn.window")

local M = {}

local PAUSE_MS = 80
local LINES_FOR_BELOW = 36
local NOTHING = "Put the cursor on a term, a condition or a query."

---@type cn.Place? what the panel is about
local place
---@type cn.Stepper?
local stepper
local shows_all_steps = false
---@type cn.Inspection? what is shown, unless that is a trace or a message
local inspection
---@type (fun(): cn.Place?)? where the pinned place is now
local pinned
---@type cn.Place? where a proof's rule has led. The proof stays until the cursor leaves that.
local visited
local is_leading = false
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
  stepper, inspection = nil, nil
  window.set_status(pinned and "CN (pinned)" or "CN")
  if not (place and vim.api.nvim_buf_is_loaded(place.buffer)) then
    window.draw(views.message(NOTHING))
  else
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
  request("cn.inspect", { thorough = thorough, overview = true }, function(result)
    inspection = result
    window.draw(views.inspection(result))
  end)
end

---@param steps number
local function move(steps)
  if stepper then
    stepper:move(steps)
    window.draw(views.step(stepper))
  end
end

local function toggle_bookkeeping()
  if stepper then
    shows_all_steps = not shows_all_steps
    stepper.shows_all = shows_all_steps
    window.draw(views.step(stepper))
  end
end

local function go_to_rule()
  local location = window.link()
  if location then
    is_leading = true
    vim.cmd.wincmd("p")
    local is_shown, problem = pcall(vim.lsp.util.show_document, location, "utf-8", { focus = true })
    is_leading, visited = false, inspection and places.current()
    if not is_shown then
      server.refuse(tostring(problem))
    end
  elseif inspection and inspection.proved then
    server.refuse("put the cursor on a rule of the proof")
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
  if is_leading or (not is_edit and vim.deep_equal(places.current(), visited)) then
    return
  end
  visited = nil
  local current = pinned and pinned()
  if not current then
    pinned, current = nil, places.current()
  end
  if is_edit or event.event == "LspAttach" or not vim.deep_equal(current, place) then
    place = current
    cancel()
    timer:start(PAUSE_MS, 0, vim.schedule_wrap(function()
      inspect(false)
    end))
  end
end

local function forget_unloaded()
  if place and not vim.api.nvim_buf_is_loaded(place.buffer) then
    place, pinned = nil, nil
    inspect(false)
  end
end

---@return cn.Export?
local function exportable()
  if stepper or (inspection and inspection.traceable) then
    return "trace"
  elseif inspection then
    return inspection.proved and "proof" or inspection.refuted and "counterexample" or nil
  end
end

---@param notation "auto"|"latex"
---@return fun()
local function copier(notation)
  return function()
    local what = exportable()
    if place and what then
      require("cn.reduce").export(what, place, { notation = notation, allSteps = shows_all_steps })
    else
      server.refuse("the panel shows no term, no proof and no counterexample")
    end
  end
end

local function explain()
  local code = inspection and views.first_code(inspection)
  if code and place then
    require("cn.explain").show(code, place.buffer)
  else
    server.refuse("the panel shows no diagnostic")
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
  -- In the panel itself, a command is about what the panel shows.
  if at and vim.bo[at.buffer].filetype ~= "cnpanel" then
    place, pinned = at, nil
  end
  has_opened = true
  local events = { "CursorMoved", "CursorMovedI", "TextChanged", "TextChangedI", "BufEnter", "LspAttach" }
  local group = vim.api.nvim_create_augroup("cn.panel", {})
  vim.api.nvim_create_autocmd(events, { group = group, callback = follow })
  vim.api.nvim_create_autocmd("BufUnload", { group = group, callback = vim.schedule_wrap(forget_unloaded) })
  window.open({
    n = mover(1),
    ["<Right>"] = mover(1),
    p = mover(-1),
    ["<Left>"] = mover(-1),
    N = mover(math.huge),
    P = mover(-math.huge),
    b = toggle_bookkeeping,
    r = go_to_rule,
    ["<CR>"] = go_to_rule,
    s = M.step,
    a = M.all_results,
    c = copier("auto"),
    C = copier("latex"),
    e = explain,
    m = M.pin,
    q = leave,
  })
end

---@param at cn.Place? by default what the panel shows
function M.step(at)
  open(at)
  request("cn.trace", {}, function(trace)
    stepper = Stepper.new(trace, shows_all_steps)
    window.draw(views.step(stepper))
    window.focus()
  end)
end

---@param at cn.Place? by default what the panel shows
function M.all_results(at)
  open(at)
  inspect(true)
end

---@param at cn.Place
function M.show(at)
  open(at)
  inspect(false)
end

function M.toggle()
  if window.is_open() then
    cancel()
    window.close()
  else
    M.show(places.cursor())
  end
end

---@param at cn.Place? by default what the panel shows
function M.pin(at)
  local was_pinned = pinned and window.is_open()
  open(at)
  pinned = not was_pinned and place and vim.api.nvim_buf_is_loaded(place.buffer) and places.follow_edits(place) or nil
  inspect(false)
end

---An overview lists answers, and those come in their own time. A pinned term may have a new one too.
---@param buffer integer
function M.on_answers(buffer)
  if window.is_open() and place and place.buffer == buffer and inspection and (pinned or not inspection.range) then
    inspect(false)
  end
end

---A session restores the panel as an empty buffer.
function M.revive()
  if window.close() and vim.bo.filetype == "cn" then
    M.toggle()
  end
end

function M.cancel()
  server.cancel()
  timer:stop()
  if not stepper and not inspection then
    window.draw(views.message("Cancelled."))
  end
end

---Opens the panel for the first CN buffer, where there is a screen with room for it.
function M.open_once()
  local is_wide = vim.api.nvim_win_get_width(0) >= window.COLUMNS_FOR_BESIDE
  local is_tall = vim.o.columns < window.COLUMNS_FOR_BESIDE and vim.api.nvim_win_get_height(0) >= LINES_FOR_BELOW
  local has_room = #vim.api.nvim_list_uis() > 0 and (is_wide or is_tall)
  if not has_opened and has_room and vim.g.cn_panel ~= false and vim.bo.filetype == "cn" and not vim.wo.diff then
    M.toggle()
  end
end

return M
