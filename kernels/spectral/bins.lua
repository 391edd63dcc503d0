-- Chosen bins, by any of the rules in meson.build's list.
local host = require("host") ---@type Host
local model = require("planner.model")

---@class BinsRule
---@field name string
---@field algorithm string the name that forces it
---@field any_frequency? boolean and not only whole bins
---@field tables_per_bin? boolean and so takes no more bins than a list may have
---@field expand fun(bins: Description, offer: Offer, picking: number) with the cycles that it takes
--- to pick the bins out of a whole spectrum

local PICKING_MOVES = 4 -- a scattered bin costs about as much as so many numbers, moved alone

---@param bins Description
---@return Problem?
---@return string? refusal
return function(bins)
  local picking = bins.lie == "apart" and PICKING_MOVES * bins.count * model.GATHER or 0
  local rules, algorithms, listed = {}, {}, {}
  for _, module in ipairs(require("kernels.spectral_rules")) do
    local rule = require(module) ---@type BinsRule
    local fits = bins.lie ~= "between" or rule.any_frequency
    if host.algorithm == rule.algorithm and not fits then
      return nil, host.algorithm .. " needs frequencies that are whole bins; use goertzel"
    end
    fits = fits and (bins.count <= host.max_frequencies or not rule.tables_per_bin)
    if fits and (host.algorithm or rule.algorithm) == rule.algorithm then
      rules[#rules + 1] = {
        name = rule.name,
        expand = function(_, offer)
          rule.expand(bins, offer, picking)
        end,
      }
    end
    algorithms[#algorithms + 1] = not listed[rule.algorithm] and rule.algorithm or nil
    listed[rule.algorithm] = true
  end
  if host.algorithm and not listed[host.algorithm] then
    return nil, "the algorithms for chosen bins are " .. table.concat(algorithms, ", ")
  end
  return { size = bins.count, rules = rules }
end
