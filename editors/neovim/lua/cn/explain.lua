-- Shows a diagnostic's page, which the server carries.
local places = require("cn.place")
local server = require("cn.server")

local M = {}

---@param code string? by default that of the worst diagnostic on the cursor's line
---@param buffer integer? one that the server is attached to
function M.show(code, buffer)
  local place = places.cursor()
  local found = vim.tbl_filter(function(diagnostic)
    return diagnostic.source == "cn" and diagnostic.code ~= nil
  end, vim.diagnostic.get(0, { lnum = place.from[1] }))
  table.sort(found, function(one, other)
    return one.severity < other.severity
  end)
  code = code or (found[1] and tostring(found[1].code))
  if not code then
    return server.refuse("this line has no diagnostic. Name a code, as in :CnExplain copy-clash.")
  end
  place.buffer = buffer or place.buffer
  server.run("cn.explain", place, { code = code }, function(page, problem)
    if not page then
      return server.refuse(problem or "no answer")
    end
    -- A split, since a floating window would be cut off and gone at the next key.
    local shown = vim.api.nvim_create_buf(false, true)
    local lines = vim.split(vim.trim(page.markdown), "\r?\n")
    vim.api.nvim_buf_set_lines(shown, 0, -1, false, lines)
    local height = math.min(#lines + 2, math.floor(vim.o.lines * 0.6))
    local window = vim.api.nvim_open_win(shown, true, { split = "above", win = -1, height = height })
    vim.bo[shown].filetype, vim.bo[shown].bufhidden, vim.bo[shown].modifiable = "markdown", "wipe", false
    local options = vim.wo[window][0]
    options.wrap, options.linebreak, options.foldenable, options.statusline = true, true, false, " q close"
    pcall(vim.treesitter.start, shown)
    vim.keymap.set("n", "q", "<C-w>c", { buffer = shown, nowait = true })
  end)
end

return M
