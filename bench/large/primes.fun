--- Loops and division: counts primes by trial.
let count = 0 in {
  for n := 2 to 150000 do
    let divisor = 2 in {
      while divisor * divisor <= n and n / divisor * divisor != n { set divisor = divisor + 1 } ;
      if divisor * divisor > n then set count = count + 1 else 0
    } ;
  count
}
