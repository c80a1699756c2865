import std/[math, strutils]

type Body = object
  x, y, z, vx, vy, vz, mass: float

proc advance(bodies: var seq[Body], dt: float) =
  for i in 0 ..< bodies.len:
    for j in i + 1 ..< bodies.len:
      let dx: float = bodies[i].x - bodies[j].x
      let dy: float = bodies[i].y - bodies[j].y
      let dz: float = bodies[i].z - bodies[j].z
      let squared: float = dx * dx + dy * dy + dz * dz
      let pull: float = dt / (squared * sqrt(squared))
      bodies[i].vx -= dx * bodies[j].mass * pull
      bodies[i].vy -= dy * bodies[j].mass * pull
      bodies[i].vz -= dz * bodies[j].mass * pull
      bodies[j].vx += dx * bodies[i].mass * pull
      bodies[j].vy += dy * bodies[i].mass * pull
      bodies[j].vz += dz * bodies[i].mass * pull
  for i in 0 ..< bodies.len:
    bodies[i].x += dt * bodies[i].vx
    bodies[i].y += dt * bodies[i].vy
    bodies[i].z += dt * bodies[i].vz

proc main() =
  var bodies: seq[Body] = @[Body(mass: 40)]
  for n in 1 .. 5:
    let radius: float = 4.0 * n.float
    bodies.add Body(x: radius, z: 0.1 * n.float, vy: sqrt(40 / radius), mass: 0.01 / n.float)
  for step in 0 ..< 3_000_000:
    advance(bodies, 0.001)
  echo formatFloat(bodies[1].x + bodies[5].y, ffDecimal, 6)

main()
