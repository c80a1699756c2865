import std/[sequtils, strutils]

type Matrix = seq[seq[float]]

proc filled(size, seed: int): Matrix =
  result = newSeqWith(size, newSeq[float](size))
  for i in 0 ..< size:
    for j in 0 ..< size:
      result[i][j] = ((i * seed + j) mod 17).float / 16

proc product(a, b: Matrix): Matrix =
  let size: int = a.len
  result = newSeqWith(size, newSeq[float](size))
  for i in 0 ..< size:
    for j in 0 ..< size:
      var sum: float = 0
      for k in 0 ..< size:
        sum += a[i][k] * b[k][j]
      result[i][j] = sum

proc main() =
  var trace: float = 0
  for round in 1 .. 20:
    let c: Matrix = product(filled(250, round), filled(250, round + 1))
    for i in 0 ..< 250:
      trace += c[i][i]
  echo formatFloat(trace, ffDecimal, 2)

main()
