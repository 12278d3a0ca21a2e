let n = 1, d = 0, t = 0
in { while not (n equals 300) {
       set d = n ;
       while not zero?(d) {
         if ((n / d) * d) equals n then set t = t + d else 0 ;
         set d = d - 1
       } ;
       set n = n + 1
     } ;
     t }
