--- title: A lock makes threads take turns
--- topic: Threads
--- lesson: With the lock, every schedule gives 30. Ask whether it can give 10; then delete the `acquire` line and ask again.
--- view: explore
--- claim: explore => outcomes ["30"]
--- claim: run => value 30

let balance = 0, done = false in
let deposit = proc(amount) {
  acquire lock(1) ;
  set balance = balance + amount ;
  release lock(1)
} in {
  spawn { deposit(10) ; set done = true } ;
  deposit(20) ;
  while not done { 0 } ;
  balance
}
