---A lens opens the panel, where other clients get a message from the server.
---@param view "step"|"all_results"
---@return fun(command: lsp.Command, context: { bufnr: integer, client_id: integer })
local function in_panel(view)
  return function(command, context)
    local encoding = assert(vim.lsp.get_client_by_id(context.client_id)).offset_encoding
    require("cn.panel")[view](require("cn.place").of_range(context.bufnr, command.arguments[1].range, encoding))
  end
end

---@param buffer integer
local function refresh_lenses(buffer)
  vim.lsp.codelens.refresh({ bufnr = buffer })
end

---@type vim.lsp.Config
return {
  cmd = { "cn", "lsp" },
  filetypes = { "cn" },
  root_markers = { ".git" },
  commands = { ["cn.trace"] = in_panel("step"), ["cn.allResults"] = in_panel("all_results") },
  handlers = {
    -- New answers change lenses too, and Neovim 0.11 cannot be asked to refresh those.
    ["workspace/inlayHint/refresh"] = function(problem, params, context)
      vim.iter(vim.lsp.get_buffers_by_client_id(context.client_id)):each(refresh_lenses)
      return vim.lsp.handlers[context.method](problem, params, context)
    end,
  },
  on_attach = function(_, buffer)
    vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
    refresh_lenses(buffer)
    vim.api.nvim_create_autocmd({ "TextChanged", "InsertLeave" }, {
      group = vim.api.nvim_create_augroup("cn.lenses." .. buffer, {}),
      buffer = buffer,
      callback = function()
        refresh_lenses(buffer)
      end,
    })
    require("cn.panel").open_once()
  end,
  on_exit = function(code, signal)
    if code ~= 0 or (signal ~= 0 and signal ~= vim.uv.constants.SIGTERM) then
      vim.schedule(function()
        local advice = ":CnRestart starts it again; :checkhealth cn names its log."
        vim.notify("CN: the server has crashed. " .. advice, vim.log.levels.ERROR)
      end)
    end
  end,
}
