---@param depth integer
---@return table
local function grow(depth)
  if depth == 0 then return {} end
  return { grow(depth - 1), grow(depth - 1) }
end

---@param tree table
---@return integer
local function size(tree)
  return 1 + (tree[1] and size(tree[1]) or 0) + (tree[2] and size(tree[2]) or 0)
end

local lasting, total = grow(18), 0
for _ = 1, 1200 do total = total + size(grow(14)) end
print(total + size(lasting))
