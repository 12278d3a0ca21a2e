--- title: Swap
--- topic: Parameter passing
--- lesson: By value, `swap` exchanges its own copies. Flip passing to reference or value-result and it reaches `left` and `right`.
--- claim: run => value [1, 2]
--- claim: run passing=reference => value [2, 1]
--- claim: run passing=value-result => value [2, 1]

let swap = proc(a, b)
  let kept = a in { set a = b ; set b = kept }
in
let left = 1, right = 2 in
{ swap(left, right) ; list(left, right) }
