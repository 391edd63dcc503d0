-- Trees of two-channel banks. What is left to choose is the hop: a long one fills the lanes at the
-- deep levels, but leaves the cache, and leaves more frames to go one at a time.
local host = require("host") ---@type Host
local model = require("planner.model")
local search = require("planner.search")

local MOST_HOP_SAMPLES = 1 << 16 -- a longer hop fills no more lanes, and leaves the caches
local TAP = 1.5 -- cycles for a vector at one tap: a product for each filter, and its load
local WAVELET_ROWS = 3 -- times the signal, for it and bands of 1 + 1/2 + 1/4 ... of its length
local FORWARDING = 15 -- cycles that a load waits when it straddles recent stores

---@param bank Description
---@param frames integer
---@return number
local function hop_cost(bank, frames)
  local samples, cycles = frames << bank.size, 0
  for level = 1, bank.size do
    local forks = bank.tree == "full" and 1 << (level - 1) or 1
    local vectors = math.ceil((samples >> level) / host.widest)
    cycles = cycles + forks * (vectors * TAP * bank.length + 2 * (model.PASS + FORWARDING))
  end
  local bytes = samples * host.scalar_bytes * (bank.complex and 2 or 1)
  local rows = bytes * (bank.tree == "full" and bank.size + 1 or WAVELET_ROWS)
  local moves = math.ceil(frames / host.widest) * (1 << bank.size) * 2
  return (cycles + moves) * (bank.complex and 2 or 1) + model.traffic(2 * rows, rows + 2 * bytes)
end

---@param bank Description
---@return Problem
return function(bank)
  local given = bank.direction == "synthesis" and bank.block or math.max(1, bank.block >> bank.size)
  return search.vectors(host.widest, function(_, offer)
    local frames = 1
    while frames <= given and frames << bank.size <= MOST_HOP_SAMPLES do
      local cost = given // frames * hop_cost(bank, frames) + given % frames * hop_cost(bank, 1)
      offer(0, "", search.leaf("levels", frames, cost, ""), bank.channels)
      frames = 2 * frames
    end
  end)
end
