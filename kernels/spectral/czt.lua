-- The chirp z-transform: one convolution, or a shorter one for each tile of samples and points.
local dft = require("kernels.dft.dft")
local host = require("host") ---@type Host
local parts = require("kernels.spectral.parts")
local search = require("planner.search")

local SHORTEST_TILED = 256 -- under this, a convolution's passes cost more than its arithmetic

--- The least equal parts of `count` that need no more tiles than parts of `most` do. Whole vectors
--- are best.
---@param count integer
---@param most integer
---@return integer size
---@return integer tiles
local function divide(count, most)
  local tiles = (count + most - 1) // most
  local size = (count + tiles - 1) // tiles
  local rounded = (size + host.widest - 1) // host.widest * host.widest
  return tiles > 1 and rounded <= most and rounded or size, tiles
end

---@param czt Description
---@return Problem?
---@return string? refusal
return function(czt)
  local inputs, outputs = math.min(czt.length, czt.tile), math.min(czt.size, czt.tile)
  local lengths = parts.padded_lengths(inputs + outputs - 1)
  local shorter, tiled = math.min(inputs, outputs), SHORTEST_TILED
  while tiled < inputs + outputs - 1 and tiled <= 16 * math.max(shorter, SHORTEST_TILED // 4) do
    lengths[#lengths + 1] = tiled >= 1.5 * shorter and tiled or nil
    tiled = 2 * tiled
  end
  local refusal = dft.refusal(lengths[1])
  if refusal then
    return nil, refusal
  end
  return search.single_rule("czt", czt.size, function(_, offer)
    for _, padded in ipairs(lengths) do
      local room = padded + 1 - shorter
      local j, rows = divide(czt.length, math.min(inputs, room))
      local k, columns = divide(czt.size, math.min(outputs, room))
      local cost = rows * columns * parts.pass(j + k * (rows > 1 and 2 or 1), 6)
      local options = ("inputs=%d outputs=%d"):format(j, k)
      offer(cost, options, parts.dft(padded, { convolves = true }), rows * columns)
    end
  end)
end
