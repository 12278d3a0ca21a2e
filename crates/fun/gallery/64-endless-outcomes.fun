--- title: Infinitely many outcomes
--- topic: Threads
--- lesson: The main thread may be delayed for any time, so no search can finish. Ask whether it can give 40, then 41: a schedule proves a yes, but only a complete search proves a no.
--- view: explore
--- claim: explore budget=500 => error limit
--- claim: explore budget=500 => complete false

let ticks = 0 in {
  spawn while true { set ticks = ticks + 2 } ;
  ticks
}
