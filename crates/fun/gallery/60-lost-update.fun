--- title: A lost update
--- topic: Threads
--- lesson: `set total = total + 1` is a read and then a write, and the other thread can get between them. Open the schedule that gives 1 in Steps, and choose who moves.
--- view: explore
--- claim: explore => outcomes ["1", "2"]

let total = 0, done = false in {
  spawn { set total = total + 1 ; set done = true } ;
  set total = total + 1 ;
  while not done { 0 } ;
  total
}
