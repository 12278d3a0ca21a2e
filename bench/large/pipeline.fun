--- Procedures as values, and short-lived lists.
letrec range = proc(low, high) if low > high then emptylist else cons(low, range(low + 1, high)),
       map = proc(change, items) if null?(items) then items else cons(change(car(items)), map(change, cdr(items))),
       fold = proc(join, sum, items) if null?(items) then sum else fold(join, join(sum, car(items)), cdr(items))
in let numbers = range(1, 500), total = 0 in {
  for scale := 1 to 2000 do
    set total = total + fold(proc(a, b) a + b, 0, map(proc(n) n * scale, numbers)) ;
  total
}
