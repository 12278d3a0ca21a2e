--- title: Which k?
--- topic: Start here
--- lesson: Flip scoping: `add` finds a different `k`. Flip passing to reference: `set a` reaches the caller's `x`.
--- claim: run => value [11, 1]
--- claim: run scoping=dynamic => value [101, 1]
--- claim: run passing=reference => value [11, 11]

let k = 10, x = 1 in
let add = proc(a) { set a = a + k ; a } in
let k = 100 in
list(add(x), x)
