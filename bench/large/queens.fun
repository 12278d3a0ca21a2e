--- Lists and backtracking: the ways to place nine queens.
letrec safe = proc(column, distance, placed)
         if null?(placed) then true
         else let gap = car(placed) - column in
           if gap == 0 or gap == distance or gap == 0 - distance then false
           else safe(column, distance + 1, cdr(placed)),
       ways = proc(row, column, placed)
         if row == 9 then 1
         else if column == 9 then 0
         else (if safe(column, 1, placed) then ways(row + 1, 0, cons(column, placed)) else 0)
              + ways(row, column + 1, placed)
in let total = 0 in { for round := 1 to 8 do set total = total + ways(0, 0, emptylist) ; total }
