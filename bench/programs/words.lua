local state = 1

---@param limit integer
---@return integer
local function random(limit)
  state = state * 48271 % 2147483647
  return state % limit
end

local counts = {}
for _ = 1, 4000000 do
  local word = ""
  for _ = 1, 2 + random(4) do word = word .. string.char(97 + random(9)) end
  counts[word] = (counts[word] or 0) + 1
end
local different, most = 0, 0
for _, count in pairs(counts) do
  different, most = different + 1, math.max(most, count)
end
print(different .. " " .. most)
