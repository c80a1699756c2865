import std/sequtils

proc countPrimes(limit: int): int =
  var isPrime: seq[bool] = newSeqWith(limit + 1, true)
  for i in 2 .. limit:
    if isPrime[i]:
      result += 1
      var multiple: int = i * i
      while multiple <= limit:
        isPrime[multiple] = false
        multiple += i

var total: int = 0
for round in 0 ..< 60:
  total += countPrimes(1_000_000 + round)
echo total
