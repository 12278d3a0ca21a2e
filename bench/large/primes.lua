local count = 0
for n = 2, 150000 do
  local divisor = 2
  while divisor * divisor <= n and n // divisor * divisor ~= n do divisor = divisor + 1 end
  if divisor * divisor > n then count = count + 1 end
end
return tostring(count)
