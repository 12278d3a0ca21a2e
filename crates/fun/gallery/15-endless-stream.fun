--- title: An endless list
--- topic: Parameter passing
--- lesson: `from` describes all numbers from `n` on. By need only the part that is looked at is built. Flip passing to value and it never stops building. It has no type, since a pair gives a number or a pair, but it runs.
--- option: passing=need
--- option: budget=10000
--- claim: run => value 12
--- claim: run passing=value => error limit

let pair = proc(head, tail)
  proc(first) if first then head else tail
in
letrec from = proc(n) pair(n, from(n + 1)) in
from(10)(false)(false)(true)
