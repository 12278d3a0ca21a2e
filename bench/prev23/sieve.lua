-- Counts the primes below a million, five times over.

local composite = {}

local function sieve(limit)
  for i = 1, limit - 1 do composite[i] = false end
  local primes = 0
  for i = 2, limit - 1 do
    if not composite[i] then
      primes = primes + 1
      for multiple = i * i, limit - 1, i do composite[multiple] = true end
    end
  end
  return primes
end

local total = 0
for _ = 1, 5 do total = total + sieve(1000000) end
return tostring(total)
