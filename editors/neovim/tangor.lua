-- Tangor for Neovim 0.11 and later. Copy this file to ~/.config/nvim/plugin/.
-- luacheck: read globals vim

vim.filetype.add({ extension = { tg = "tangor", bs = "brane", s64 = "shark", scr = "kalmar" } })

local function show_c(client, buffer)
  local place = vim.lsp.util.make_position_params(0, client.offset_encoding)
  client:exec_cmd({ title = "Show the C", command = "tangor.showC", arguments = { place } }, { bufnr = buffer })
end

vim.lsp.config("tangor", {
  cmd = { "tangor", "lsp" },
  filetypes = { "tangor", "brane", "shark", "kalmar" },
  root_markers = { ".git" },
  on_attach = function(client, buffer)
    vim.api.nvim_set_option_value("commentstring", "// %s", { buf = buffer })
    vim.api.nvim_buf_create_user_command(buffer, "TangorShowC", function()
      show_c(client, buffer)
    end, { desc = "Show the C of the function under the cursor" })
  end,
})
vim.lsp.enable("tangor")
