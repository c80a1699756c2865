-- Works as a user would, through Neovim's own commands, and looks at its buffers and windows.
-- luacheck: read globals vim

local PATIENCE_MILLISECONDS = 60000

local function await(what, test)
  assert(vim.wait(PATIENCE_MILLISECONDS, test, 10), "gave up waiting for " .. what)
end

local function line(number, buffer)
  return vim.api.nvim_buf_get_lines(buffer or 0, number - 1, number, true)[1]
end

local function go_to(pattern)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search(pattern, "cW") > 0, pattern)
end

local function popup_with(text)
  await("a window with " .. text, function()
    local window = vim.b.lsp_floating_preview
    local lines = window and vim.api.nvim_buf_get_lines(vim.fn.winbufnr(window), 0, -1, true)
    return lines ~= nil and table.concat(lines, "\n"):find(text, 1, true) ~= nil
  end)
  vim.api.nvim_win_close(vim.b.lsp_floating_preview, true)
end

local function errors(buffer)
  return vim.diagnostic.get(buffer, { severity = vim.diagnostic.severity.ERROR })
end

local started, statuses = {}, {}
vim.lsp.config("tangor", {
  on_init = function(client)
    table.insert(started, client)
  end,
  on_exit = function(status)
    table.insert(statuses, status)
  end,
})

vim.cmd.edit("main.tg")
local main = vim.api.nvim_get_current_buf()
await("the server", function()
  return vim.fn.exists(":TangorShowC") == 2
end)
local client = started[1]

vim.api.nvim_buf_set_lines(main, 0, -1, true, {
  'import "shapes.tg"',
  "fun area(box) = box.width*box.width",
  "var box = new shapes.Box { width: len(args()) }",
  'println("😀 ${area(box)} ${box.widht}")',
})
await("an error", function()
  return #errors(main) == 1
end)
assert(line(4):sub(errors(main)[1].col + 1, errors(main)[1].end_col) == "widht")

go_to("widht")
vim.lsp.buf.code_action({ apply = true, context = { only = { "quickfix" } } })
await("the fix", function()
  return line(4) == 'println("😀 ${area(box)} ${box.width}")' and #errors(main) == 0
end)

go_to("area")
vim.lsp.buf.hover()
popup_with("fun area(box: Box) -> int")

go_to([[area(\zsbox)}]])
vim.lsp.buf.signature_help()
popup_with("fun area(box)")

vim.lsp.inlay_hint.enable(true)
await("a hint", function()
  return vim.iter(vim.lsp.inlay_hint.get({ bufnr = main })):any(function(hint)
    return hint.inlay_hint.label == " -> int"
  end)
end)

go_to([[{box\.\zswidth]])
local place = vim.lsp.util.make_position_params(0, client.offset_encoding)
assert(client:request_sync("textDocument/completion", place, PATIENCE_MILLISECONDS).result[1].label == "width")

vim.lsp.buf.format({ timeout_ms = PATIENCE_MILLISECONDS })
assert(line(2) == "fun area(box) = box.width * box.width", line(2))

go_to("width")
vim.lsp.buf.rename("side")
await("the new name", function()
  return line(4) == 'println("😀 ${area(box)} ${box.side}")'
end)
local shapes = vim.fn.bufnr("shapes.tg")
assert(line(2, shapes) == "class Box { side: int }")

go_to("Box")
vim.lsp.buf.definition()
await("the module", function()
  return vim.api.nvim_get_current_buf() == shapes and vim.fn.expand("<cword>") == "Box"
end)
vim.cmd("%substitute/Box/Crate/")
await("the importer's error", function()
  return #errors(main) == 1
end)
vim.cmd("%substitute/Crate/Box/")
await("its end", function()
  return #errors(main) == 0
end)

vim.cmd.buffer(main)
go_to("area")
vim.cmd.TangorShowC()
await("the C", function()
  return vim.bo.filetype == "c" and vim.fn.search("main_area(", "cw") > 0
end)

vim.cmd.buffer(main)
go_to("args")
vim.lsp.buf.definition()
await("the library", function()
  return vim.api.nvim_get_current_line():find("^fun args%(") ~= nil
end)

-- The library's file is in no project, and so has a server to itself.
await("a second server", function()
  return #started == 2
end)
for _, each in ipairs(started) do
  each:stop()
end
await("the servers' end", function()
  return #statuses == 2
end)
assert(vim.iter(statuses):all(function(status)
  return status == 0
end))
io.stdout:write("passed\n")
