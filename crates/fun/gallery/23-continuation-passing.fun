--- title: Every call a tail call
--- topic: Recursion and control
--- lesson: After each recursive call an addition is still to do. The CPS view hands that rest on as a procedure; open the result and step through it to see the stack stay flat.
--- view: cps
--- claim: run => value 5
--- claim: cps => value 5

letrec fib = proc(n)
  if n < 2 then n
  else fib(n - 1) + fib(n - 2)
in fib(5)
