-- Builds the server from the plugin's own clone.
local checkout = require("cn.checkout")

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
---@return string? problem
local function finish(build)
  is_building = false
  if build.code ~= 0 or build.signal ~= 0 then
    local lines = vim.split(vim.trim(build.stderr or ""), "\n")
    return "CN: the build has failed:\n" .. table.concat(lines, "\n", math.max(1, #lines - LINES_OF_A_FAILURE))
  end
  require("cn.server").restart()
  local shadowed = M.binary() ~= BUILT and " The `cn` on the PATH is used instead of it." or ""
  vim.notify("CN: the server is built." .. shadowed)
end

---@param problem string?
local function report(problem)
  if problem then
    vim.notify(problem, vim.log.levels.ERROR)
  end
end

---@param waits boolean whether to return only when the build has ended
function M.run(waits)
  if vim.fn.executable("cargo") == 0 then
    return report("CN: `cargo` is not on the PATH. Install Rust 1.91 or later, and run :CnBuild again.")
  elseif is_building then
    return vim.notify("CN: the server is being built already.")
  end
  is_building = true
  vim.notify("CN: building the server, which takes a few minutes…")
  local command = { "cargo", "build", "--release", "--locked", "--bin", "cn", "--target-dir", TARGET }
  local options = { cwd = checkout.root, text = true }
  if waits then
    return report(finish(vim.system(command, options):wait()))
  end
  vim.system(command, options, vim.schedule_wrap(function(build)
    report(finish(build))
  end))
end

return M
