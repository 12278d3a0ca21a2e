--- title: Two locks, two orders
--- topic: Threads
--- lesson: Each thread can get one lock and wait for ever for the other. Swap the arguments of the second `draw`, and the deadlock is gone.
--- view: explore
--- claim: explore => outcomes ["deadlock", "true"]

let pen = lock(1), paper = lock(2) in
let draw = proc(first, other) {
  acquire first ; acquire other ;
  release other ; release first
} in {
  spawn draw(pen, paper) ;
  draw(paper, pen) ;
  true
}
