-- Builds the server from the plugin's own clone.
local checkout = require("cn.checkout")
local server = require("cn.server")

local M = {}

local TARGET = checkout.root .. "/target"
local BUILT = TARGET .. "/release/cn" .. (vim.fn.has("win32") == 1 and ".exe" or "")
local LINES_OF_A_FAILURE = 15

local is_building = false

---@return string binary the one on the PATH, or else the one that was built here
function M.binary()
  return vim.fn.executable("cn") == 0 and vim.fn.executable(BUILT) == 1 and BUILT or "cn"
end

---@param build vim.SystemCompleted
local function finish(build)
  is_building = false
  if build.code ~= 0 or build.signal ~= 0 then
    local lines = vim.split(vim.trim(build.stderr or ""), "\n")
    local last_lines = table.concat(lines, "\n", math.max(1, #lines - LINES_OF_A_FAILURE))
    return server.refuse("the build has failed:\n" .. last_lines)
  end
  server.restart()
  local shadowed = M.binary() ~= BUILT and " The `cn` on the PATH is used instead of it." or ""
  vim.notify("CN: the server is built." .. shadowed)
end

---@param waits boolean whether to return only when the build has ended
function M.run(waits)
  if vim.fn.executable("cargo") == 0 then
    return server.refuse("`cargo` is not on the PATH. Install Rust 1.91 or later, and run :CnBuild again.")
  elseif is_building then
    return vim.notify("CN: the server is being built already.")
  end
  is_building = true
  vim.notify("CN: building the server, which takes a few minutes…")
  local command = { "cargo", "build", "--release", "--locked", "--bin", "cn", "--target-dir", TARGET }
  local options = { cwd = checkout.root, text = true }
  if waits then
    return finish(vim.system(command, options):wait())
  end
  vim.system(command, options, vim.schedule_wrap(finish))
end

return M
