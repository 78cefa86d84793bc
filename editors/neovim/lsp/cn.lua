---A lens opens the panel, where other clients get a message from the server.
---@param view "step"|"all_results"|"show"
---@return fun(command: lsp.Command, context: { bufnr: integer, client_id: integer })
local function in_panel(view)
  return function(command, context)
    local encoding = assert(vim.lsp.get_client_by_id(context.client_id)).offset_encoding
    require("cn.panel")[view](require("cn.place").of_range(context.bufnr, command.arguments[1].range, encoding))
  end
end

---@param client_id integer
---@return integer[]
local function buffers_of(client_id)
  local client = vim.lsp.get_client_by_id(client_id)
  return vim.tbl_keys(client and client.attached_buffers or {})
end

---@type vim.lsp.Config
return {
  cmd = { require("cn.build").binary(), "lsp" },
  filetypes = { "cn" },
  root_dir = require("cn.library").root_dir,
  capabilities = { experimental = { cnQueryStatus = true } },
  commands = {
    ["cn.trace"] = in_panel("step"),
    ["cn.allResults"] = in_panel("all_results"),
    ["cn.exportProof"] = in_panel("show"),
    ["cn.explain"] = function(command, context)
      require("cn.explain").show(command.arguments[1].code, context.bufnr)
    end,
  },
  handlers = {
    -- New answers change lenses too, and Neovim 0.11 cannot be asked to refresh those.
    ["workspace/inlayHint/refresh"] = function(problem, params, context)
      vim.iter(buffers_of(context.client_id)):each(require("cn.lenses").refresh)
      return vim.lsp.handlers[context.method](problem, params, context)
    end,
    ["textDocument/inlayHint"] = require("cn.hints").on_hints,
    ["cn/queryStatus"] = function(_, statuses, context)
      for _, buffer in ipairs(buffers_of(context.client_id)) do
        if vim.uri_from_bufnr(buffer) == statuses.uri then
          require("cn.gutter").draw(buffer, statuses)
          require("cn.panel").on_answers(buffer)
        end
      end
    end,
  },
  on_attach = function(client, buffer)
    vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
    require("cn.lenses").enable(buffer)
    require("cn.settings").follow(client)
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
