---@type vim.lsp.Config
return { cmd = { "cn", "lsp" }, filetypes = { "cn" }, root_markers = { ".git" } }
