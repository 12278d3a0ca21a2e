--- title: Two names, one cell
--- topic: Parameter passing
--- lesson: Flip passing to reference: `a` and `b` are one cell, so both changes count. With value-result each has a copy, and the last copied back wins.
--- claim: run => value 5
--- claim: run passing=reference => value 60
--- claim: run passing=value-result => value 50

let change = proc(a, b)
  { set a = a + 1 ; set b = b * 10 }
in
let x = 5 in
{ change(x, x) ; x }
