local function range(low, high) if low > high then return nil else return { low, range(low + 1, high) } end end
local function map(change, items)
  if items == nil then return nil else return { change(items[1]), map(change, items[2]) } end
end
local function fold(join, sum, items)
  if items == nil then return sum else return fold(join, join(sum, items[1]), items[2]) end
end
local numbers, total = range(1, 500), 0
for scale = 1, 2000 do
  total = total + fold(function(a, b) return a + b end, 0, map(function(n) return n * scale end, numbers))
end
return tostring(total)
