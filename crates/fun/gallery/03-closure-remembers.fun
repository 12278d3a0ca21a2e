--- title: A closure remembers
--- topic: Scoping
--- lesson: `times(3)` has returned, yet its `n` lives on in the closure. Flip scoping to dynamic and the procedure takes whichever `n` is around at the call.
--- claim: run => value 15
--- claim: run scoping=dynamic => value 5000

let times = proc(n) proc(x) n * x in
let triple = times(3) in
let n = 1000 in
triple(5)
