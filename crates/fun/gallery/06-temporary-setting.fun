--- title: Where dynamic scoping helps
--- topic: Scoping
--- lesson: Flip scoping to dynamic and a `let` overrides `base` for everything called inside it, with no extra parameter. Lisp programs use this for settings.
--- claim: run => value [3, 3]
--- claim: run scoping=dynamic => value [3, 8]

let base = 10 in
letrec digits = proc(n)
  if n < base then 1 else 1 + digits(n / base)
in list(digits(200), let base = 2 in digits(200))
