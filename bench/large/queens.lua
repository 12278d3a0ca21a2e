local function safe(column, distance, placed)
  if placed == nil then return true end
  local gap = placed[1] - column
  if gap == 0 or gap == distance or gap == 0 - distance then return false end
  return safe(column, distance + 1, placed[2])
end
local function ways(row, column, placed)
  if row == 9 then return 1 elseif column == 9 then return 0 end
  return (safe(column, 1, placed) and ways(row + 1, 0, { column, placed }) or 0) + ways(row, column + 1, placed)
end
local total = 0
for _ = 1, 8 do total = total + ways(0, 0, nil) end
return tostring(total)
