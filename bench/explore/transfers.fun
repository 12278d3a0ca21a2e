let a = 10, b = 20
in { spawn { acquire lock(1) ; acquire lock(2) ; set a = a - 1 ; set b = b + 1 ; release lock(2) ; release lock(1) } ;
     spawn { acquire lock(2) ; acquire lock(1) ; set b = b - 4 ; set a = a + 4 ; release lock(1) ; release lock(2) } ;
     spawn { set a = a + 2 ; set b = b + 2 ; set a = a + 2 } ;
     spawn { set b = b + 7 ; set a = a + 7 } ;
     acquire lock(1) ;
     a }
