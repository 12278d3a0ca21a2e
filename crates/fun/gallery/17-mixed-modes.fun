--- title: A mode for each parameter
--- topic: Parameter passing
--- lesson: A written mode wins over the toggle. Flip passing and nothing changes; delete `name` before `body` and it matters again.
--- claim: run => value 32
--- claim: run passing=need => value 32

letrec repeat = proc(value times, name body)
  if zero?(times) then 0
  else { body ; repeat(times - 1, body) }
in
let x = 1 in
{ repeat(5, set x = x * 2) ; x }
