vim.filetype.add({ extension = { cn = "cn" } })
