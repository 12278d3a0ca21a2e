--- title: An accidental capture
--- topic: Scoping
--- lesson: `twice` happens to have a parameter called `step`. Flip scoping to dynamic and that private name changes what the caller's procedure means. Rename it, and the fault is gone.
--- claim: run => value 21
--- claim: run scoping=dynamic => value 3

let twice = proc(f, step) f(f(step)) in
let step = 10 in
twice(proc(x) x + step, 1)
