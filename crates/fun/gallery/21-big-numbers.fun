--- title: Integers never overflow
--- topic: Recursion and control
--- lesson: Integers are exact at any size. Raise the 25; then open Steps and watch the continuation grow with one waiting product for each call.
--- claim: run => value 15511210043330985984000000

letrec factorial = proc(n)
  if zero?(n) then 1 else n * factorial(n - 1)
in factorial(25)
