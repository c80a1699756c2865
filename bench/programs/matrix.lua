---@param size integer
---@param seed integer
---@return number[][]
local function filled(size, seed)
  local matrix = {}
  for i = 1, size do
    local row = {}
    for j = 1, size do row[j] = ((i - 1) * seed + j - 1) % 17 / 16 end
    matrix[i] = row
  end
  return matrix
end

---@param a number[][]
---@param b number[][]
---@return number[][]
local function product(a, b)
  local size, c = #a, {}
  for i = 1, size do
    c[i] = {}
    for j = 1, size do
      local sum = 0
      for k = 1, size do sum = sum + a[i][k] * b[k][j] end
      c[i][j] = sum
    end
  end
  return c
end

local trace = 0
for round = 1, 20 do
  local c = product(filled(250, round), filled(250, round + 1))
  for i = 1, 250 do trace = trace + c[i][i] end
end
print(string.format("%.2f", trace))
