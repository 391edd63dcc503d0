-- The sliding DFT. A longer hop goes through the state less often.
local host = require("host") ---@type Host
local search = require("planner.search")

local PER_SAMPLE, PER_HOP = 8, 16 -- cycles, for one term of one vector of frequencies

---@param sliding Description
---@return Problem?
---@return string? refusal
return function(sliding)
  if host.algorithm then
    return nil, "the sliding DFT has one algorithm only"
  end
  local terms = sliding.terms * math.ceil(sliding.count / host.widest) * sliding.channels
  return search.single_rule("sliding", sliding.count, function(_, offer)
    for _, hop in ipairs(host.small_code and { 1 } or { 4, 8 }) do
      offer(terms * sliding.block * (PER_SAMPLE + PER_HOP / hop), "hop=" .. hop)
    end
  end)
end
