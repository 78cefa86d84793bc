if vim.fn.has("nvim-0.11") == 0 then
  vim.notify("CN needs Neovim 0.11 or later", vim.log.levels.WARN)
  return
end

vim.lsp.enable("cn")

vim.api.nvim_create_user_command("CnReduce", function(command)
  require("cn.reduce").run(command)
end, { range = true, desc = "Reduce the selected CN term, or the one at the cursor" })
