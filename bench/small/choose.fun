letrec c = proc(n, k)
         if zero?(k) then 1
         else if k equals n then 1
         else c(n - 1, k - 1) + c(n - 1, k)
in c(16, 8)
