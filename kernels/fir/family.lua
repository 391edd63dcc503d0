-- FIR filters and rate changers.
local fir = require("kernels.fir.fir")
local search = require("planner.search")

---@param description Description
---@return Problem?
---@return string? refusal
return function(description)
  if fir.refusal() then
    return nil, fir.refusal()
  end
  local filter = fir.problem({
    count = description.size,
    zeros = description.zeros or 0,
    up = description.up,
    down = description.down,
    block = description.block,
    latency = description.latency,
    complex_samples = description.samples == "complex",
    complex_taps = description.taps == "complex",
    baked = description.digest ~= nil,
    symmetric = description.symmetric == "yes",
    channels = description.planar and 1 or description.channels,
    leeway = 1,
  })
  if not search.best(filter) then
    return nil, fir.forced_needs() or "no form fits so many taps and phases; use resample"
  end
  return search.single_rule("", 0, function(_, offer)
    offer(0, "", filter, description.channels)
  end)
end
