--- title: Recursion without letrec
--- topic: Scoping
--- lesson: A plain `let` does not see its own name, so this fails. Flip scoping to dynamic: by the time of the call, `count` is in the caller's environment.
--- claim: run => error name
--- claim: run scoping=dynamic => value 3

let count = proc(items)
  if null?(items) then 0
  else 1 + count(cdr(items))
in count(list(7, 8, 9))
