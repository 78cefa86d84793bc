-- The panel's window and buffer. There is at most one, and it never is the last window.
local M = {}

local NAME = "cn://panel"
local WIDTH = 50
local TALLEST = 14

---With fewer columns, the panel is below the text.
M.COLUMNS_FOR_BESIDE = 110

---@type integer?
local buffer
---@type table<integer, lsp.Location> of the page that is drawn
local links = {}

---@return integer? window in the current tab page
local function find()
  local window = buffer and vim.api.nvim_buf_is_valid(buffer) and vim.fn.bufwinid(buffer) or -1
  return window ~= -1 and window or nil
end

---@return boolean
function M.is_open()
  return find() ~= nil
end

function M.focus()
  vim.api.nvim_set_current_win(find() or 0)
end

---@param page cn.Page
function M.draw(page)
  if buffer and vim.api.nvim_buf_is_valid(buffer) then
    page:draw(buffer)
    links = page.links
  end
end

---@return lsp.Location? location where the line of the panel's cursor leads
function M.link()
  return links[vim.api.nvim_win_get_cursor(find() or 0)[1]]
end

---@param panel integer?
---@return integer[] windows of the panel's tab page, without floating ones
local function others_than(panel)
  return vim.tbl_filter(function(window)
    return window ~= panel and vim.api.nvim_win_get_config(window).relative == ""
  end, vim.api.nvim_tabpage_list_wins(panel and vim.api.nvim_win_get_tabpage(panel) or 0))
end

---@param window integer
---@param is_fixed boolean
local function fix(window, is_fixed)
  for _, option in ipairs({ "winfixbuf", "winfixwidth", "winfixheight" }) do
    vim.wo[window][0][option] = is_fixed
  end
end

---Gives the window to the buffer that was used last, or to an empty one.
---@param window integer
local function hand_over(window)
  local listed = vim.fn.getbufinfo({ buflisted = 1 })
  table.sort(listed, function(one, other)
    return one.lastused > other.lastused
  end)
  fix(window, false)
  vim.api.nvim_win_set_buf(window, listed[1] and listed[1].bufnr or vim.api.nvim_create_buf(true, false))
end

---Closes the panel, also one in another tab page or from a restored session.
---@return boolean was_shown
function M.close()
  local named = vim.fn.bufexists(NAME) == 1 and vim.fn.bufadd(NAME) or nil
  local windows = named and vim.fn.win_findbuf(named) or {}
  for _, window in ipairs(windows) do
    if #others_than(window) == 0 and vim.fn.tabpagenr("$") == 1 then
      hand_over(window)
    else
      pcall(vim.api.nvim_win_close, window, true)
    end
  end
  if named and vim.api.nvim_buf_is_valid(named) then
    pcall(vim.api.nvim_buf_delete, named, { force = true })
  end
  return #windows > 0
end

---@return boolean
local function is_alone()
  return M.is_open() and #others_than(find()) == 0
end

---@return vim.api.keyset.win_config
local function placement()
  if vim.o.columns >= M.COLUMNS_FOR_BESIDE then
    return { split = "right", win = -1, width = WIDTH }
  end
  return { split = "below", win = -1, height = math.max(1, math.min(TALLEST, math.floor(vim.o.lines * 0.4))) }
end

local function stay_out_of_the_way()
  local group = vim.api.nvim_create_augroup("cn.window", {})
  vim.api.nvim_create_autocmd("QuitPre", {
    group = group,
    callback = function()
      if M.is_open() and vim.deep_equal(others_than(find()), { vim.api.nvim_get_current_win() }) then
        M.close()
      end
    end,
  })
  vim.api.nvim_create_autocmd({ "WinClosed", "WinEnter" }, {
    group = group,
    callback = function()
      -- Windows must not change during these events, but the next command may need this one.
      if is_alone() then
        fix(assert(find()), false)
      end
      vim.schedule(function()
        if is_alone() then
          M.close()
        elseif M.is_open() then
          fix(assert(find()), true)
        end
      end)
    end,
  })
  local was_beside = vim.o.columns >= M.COLUMNS_FOR_BESIDE
  vim.api.nvim_create_autocmd("VimResized", {
    group = group,
    callback = function()
      local is_beside = vim.o.columns >= M.COLUMNS_FOR_BESIDE
      if M.is_open() and not is_alone() and is_beside ~= was_beside then
        pcall(vim.api.nvim_win_set_config, find(), placement())
        was_beside = is_beside
      end
    end,
  })
end

-- They hold only for the panel's buffer, so a buffer that takes over the window has the user's own.
local LOOK = {
  wrap = true,
  linebreak = true,
  breakindent = true,
  foldenable = false,
  number = false,
  relativenumber = false,
  cursorline = false,
  spell = false,
  list = false,
  colorcolumn = "",
  foldcolumn = "0",
  signcolumn = "no",
  fillchars = "eob: ",
  statuscolumn = " ",
  statusline = " CN",
}

---@param keys table<string, fun()>
function M.open(keys)
  if M.is_open() then
    return
  end
  M.close()
  buffer = vim.api.nvim_create_buf(false, true)
  vim.api.nvim_buf_set_name(buffer, NAME)
  vim.bo[buffer].bufhidden, vim.bo[buffer].modifiable = "wipe", false
  for key, action in pairs(keys) do
    vim.keymap.set("n", key, action, { buffer = buffer, nowait = true })
  end
  local window = vim.api.nvim_open_win(buffer, false, placement())
  for option, value in pairs(LOOK) do
    vim.wo[window][0][option] = value
  end
  fix(window, true)
  vim.bo[buffer].filetype = "cnpanel"
  stay_out_of_the_way()
end

---@param text string
function M.set_status(text)
  local window = find()
  if window then
    vim.wo[window][0].statusline = " " .. text
  end
end

return M
