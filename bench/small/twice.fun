letrec 'twice = proc(f) proc(x) (f(f(x))),
       'tower = proc(n) if zero?(n) then (proc(x) (x + 3)) else 'twice('tower(n - 1))
in let g = 'tower(14) in g(0)
