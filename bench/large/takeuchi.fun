--- Calls with three arguments, deeply nested.
letrec tak = proc(x, y, z)
         if y < x then tak(tak(x - 1, y, z), tak(y - 1, z, x), tak(z - 1, x, y)) else z
in tak(27, 18, 9)
