-- Plugin managers put a repository's root on the runtime path. The plugin itself is editors/neovim.
local root = vim.fn.fnamemodify(debug.getinfo(1, "S").source:sub(2), ":p:h:h")
local plugin = vim.fs.normalize(root .. "/editors/neovim")

vim.o.runtimepath = vim.fn.escape(plugin, ",") .. "," .. vim.o.runtimepath
dofile(plugin .. "/plugin/cn.lua")
return dofile(plugin .. "/lua/cn/init.lua")
