-- The sliding DFT. A longer hop goes through the state less often.
local host = require("host") ---@type Host
local search = require("planner.search")

-- Cycles, for one term of one vector of frequencies.
local PER_SAMPLE = 8 -- the sample enters and leaves both sums, and gives an output
local PER_HOP = 16 -- both sums are loaded, turned by the whole hop and stored

---@param sliding Description
---@return Problem?
---@return string? refusal
return function(sliding)
  if host.algorithm then
    return nil, "the sliding DFT has one algorithm only"
  end
  local terms = sliding.terms * math.ceil(sliding.count / host.widest) * sliding.channels
  return search.single_rule("sliding", sliding.count, function(_, offer)
    for _, hop in ipairs(host.small_code and { 1 } or { host.max_hop // 2, host.max_hop }) do
      offer(terms * sliding.block * (PER_SAMPLE + PER_HOP / hop), "hop=" .. hop)
    end
  end)
end
