let x = 1, a = 0, b = 0
in { spawn { set x = x * 2 ; set x = x * 2 ; set x = x * 2 ; set a = 1 } ;
     spawn { set x = x + 1 ; set x = x + 1 ; set x = x + 1 ; set b = 1 } ;
     set x = x - 3 ;
     set x = x - 3 ;
     while (a == 0) { 0 } ;
     while (b == 0) { 0 } ;
     x }
