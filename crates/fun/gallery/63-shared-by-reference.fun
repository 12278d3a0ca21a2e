--- title: What does a thread share?
--- topic: Threads
--- lesson: By value the child changes its own copy, so there is one outcome. Flip passing to reference, and it races with the main thread.
--- view: explore
--- claim: explore => outcomes ["[0, 0]"]
--- claim: explore passing=reference => outcomes ["[0, 0]", "[0, 7]", "[7, 7]"]

let score = 0 in
let later = proc(target) spawn set target = 7 in {
  later(score) ;
  list(score, score)
}
