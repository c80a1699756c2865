type Tree = ref object
  left, right: Tree

proc grow(depth: int): Tree =
  if depth == 0: Tree() else: Tree(left: grow(depth - 1), right: grow(depth - 1))

proc size(tree: Tree): int =
  result = 1
  if tree.left != nil: result += size(tree.left)
  if tree.right != nil: result += size(tree.right)

proc main() =
  let lasting: Tree = grow(18)
  var total: int = 0
  for round in 0 ..< 1200:
    total += size(grow(14))
  echo total + size(lasting)

main()
