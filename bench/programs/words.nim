import std/tables

var state: int = 1
proc random(limit: int): int =
  state = state * 48271 mod 2147483647
  state mod limit

proc main() =
  var counts: Table[string, int]
  for n in 0 ..< 4_000_000:
    var word: string = ""
    for letter in 0 ..< 2 + random(4):
      word.add chr(ord('a') + random(9))
    counts[word] = counts.getOrDefault(word) + 1
  var most: int = 0
  for count in counts.values:
    most = max(most, count)
  echo counts.len, " ", most

main()
