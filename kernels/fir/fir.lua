-- One FIR filter as a problem: a choice among its forms.
local host = require("host") ---@type Host
local search = require("planner.search")

--- A form. `plan` gives its problem, if it applies, and about what that costs. It need not work out
--- plans that would cost far more than `rival`.
---@class FirRule
---@field name string
---@field needs string what a filter must have, for the message when the form is forced in vain
---@field plan fun(rule: FirRule, fir: Fir, rival: number): Problem?, number?

local fir = {}

local names, allowed = {}, {} ---@type string[], FirRule[]
for i, module in ipairs(require("kernels.fir_rules")) do
  local rule = require(module)
  names[i] = rule.name
  allowed[#allowed + 1] = (host.algorithm or rule.name) == rule.name and rule or nil
end

--- Why the forced algorithm is none of a filter's, if it is not.
---@return string?
function fir.refusal()
  return #allowed == 0 and ("a filter has no algorithm '%s'; the choices are %s"):format(
    host.algorithm:sub(1, 40), table.concat(names, ", ")) or nil
end

--- What the forced form needs, if one is forced.
---@return string?
function fir.forced_needs()
  return host.algorithm and ("%s needs %s"):format(host.algorithm, allowed[1].needs)
end

---@param filter Fir without its `reach`
---@return Problem
function fir.problem(filter)
  filter.reach = host.fir_reach(filter.count, filter.up, filter.down)
  local forms, rival = {}, math.huge
  for _, rule in ipairs(allowed) do
    local problem, cost = rule:plan(filter, rival)
    forms[#forms + 1], rival = problem, math.min(rival, cost or rival)
  end
  return search.any_of(forms)
end

return fir
