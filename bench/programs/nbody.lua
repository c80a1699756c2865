---@param bodies table<string, number>[]
---@param dt number
local function advance(bodies, dt)
  for i = 1, #bodies do
    local a = bodies[i]
    for j = i + 1, #bodies do
      local b = bodies[j]
      local dx, dy, dz = a.x - b.x, a.y - b.y, a.z - b.z
      local squared = dx * dx + dy * dy + dz * dz
      local pull = dt / (squared * math.sqrt(squared))
      a.vx = a.vx - dx * b.mass * pull
      a.vy = a.vy - dy * b.mass * pull
      a.vz = a.vz - dz * b.mass * pull
      b.vx = b.vx + dx * a.mass * pull
      b.vy = b.vy + dy * a.mass * pull
      b.vz = b.vz + dz * a.mass * pull
    end
  end
  for _, body in ipairs(bodies) do
    body.x = body.x + dt * body.vx
    body.y = body.y + dt * body.vy
    body.z = body.z + dt * body.vz
  end
end

local bodies = { { x = 0, y = 0, z = 0, vx = 0, vy = 0, vz = 0, mass = 40 } }
for n = 1, 5 do
  local radius = 4 * n
  bodies[n + 1] =
    { x = radius, y = 0, z = 0.1 * n, vx = 0, vy = math.sqrt(40 / radius), vz = 0, mass = 0.01 / n }
end
for _ = 1, 3000000 do advance(bodies, 0.001) end
print(string.format("%.6f", bodies[2].x + bodies[6].y))
