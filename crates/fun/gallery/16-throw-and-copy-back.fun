--- title: A throw skips the copy back
--- topic: Parameter passing
--- lesson: By reference the withdrawal has happened when the throw comes. Flip passing to value-result: the copy never goes back, as if rolled back.
--- option: passing=reference
--- claim: run => value -30
--- claim: run passing=value-result => value 50

let withdraw = proc(account, amount) {
  set account = account - amount ;
  if account < 0 then throw 0 else account
} in
let savings = 50 in
{ try withdraw(savings, 80) catch proc(code) code ;
  savings }
