-- :checkhealth cn
local M = {}

function M.check()
  vim.health.start("CN")
  if vim.fn.has("nvim-0.11") == 0 then
    return vim.health.error("CN needs Neovim 0.11 or later")
  end

  local problem, command = require("cn.server").problem(), vim.lsp.config.cn.cmd
  if problem then
    vim.health.error(problem)
  elseif type(command) == "table" then
    local version = vim.system({ command[1], "--version" }, { text = true }):wait(5000)
    local report = version.code == 0 and vim.health.ok or vim.health.error
    report(("%s: %s"):format(vim.fn.exepath(command[1]), vim.trim(version.stdout .. version.stderr)))
  end

  local is_loaded, cause = require("cn.grammar").load()
  if is_loaded then
    vim.health.ok("the parser is built and loads")
  else
    local advice = "Install a C compiler, and keep the plugin in the checkout."
    vim.health.error("the parser cannot be built: " .. cause, advice)
  end
  local servers = #vim.lsp.get_clients({ name = "cn" })
  vim.health.info(("running servers: %d; their log: %s"):format(servers, vim.lsp.log.get_filename()))
end

return M
