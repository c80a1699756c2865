import std/strformat

proc main() =
  let names: seq[string] = @["ash", "birch", "cedar", "douglas fir"]
  var total: int = 0
  for page in 0 ..< 6000:
    var text: string = ""
    for row in 0 ..< 1000:
      let line: string = &"{row}: {names[row mod 4]} x {page * row}"
      if line.len mod 7 != 0:
        text.add line & "\n"
    total += text.len
  echo total

main()
