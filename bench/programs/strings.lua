local names = { "ash", "birch", "cedar", "douglas fir" }
local total = 0
for page = 0, 5999 do
  local lines = {}
  for row = 0, 999 do
    local line = row .. ": " .. names[row % 4 + 1] .. " x " .. page * row
    if #line % 7 ~= 0 then lines[#lines + 1] = line .. "\n" end
  end
  total = total + #table.concat(lines)
end
print(total)
