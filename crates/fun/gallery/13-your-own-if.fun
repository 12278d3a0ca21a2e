--- title: Write your own if
--- topic: Parameter passing
--- lesson: By value both branches are evaluated before `unless` can choose, and the division fails. Flip passing to name or need.
--- claim: run => error runtime
--- claim: run passing=name => value 0
--- claim: run passing=need => value 0

let unless = proc(test, usual, fallback)
  if test then fallback else usual
in
let total = 12, people = 0 in
unless(zero?(people), total / people, 0)
