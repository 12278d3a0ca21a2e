--- title: Procedures as values
--- topic: Recursion and control
--- lesson: `map` takes a procedure and a list. Hover over the names to see their types. Flip scoping: nothing changes, because no procedure here depends on a name that is bound twice.
--- claim: run => value [1, 4, 9]
--- claim: run scoping=dynamic => value [1, 4, 9]

letrec map = proc(f, items)
  if null?(items) then emptylist
  else cons(f(car(items)), map(f, cdr(items)))
in map(proc(n) n * n, list(1, 2, 3))
