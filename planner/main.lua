-- The planner's entry: from a problem's description to its candidate plans, best first.
local host = require("host") ---@type Host
local model = require("planner.model")
local search = require("planner.search")

--- What the C side tells the planner and does for it.
---@class Host
---@field effort "estimate"|"varied"|"measure"|"patient" `varied` lists cheap plans, and times none
---@field algorithm? string the rule that the caller forces
---@field small_code boolean
---@field threads integer
---@field scalar_bytes integer
---@field widest integer scalars in a vector
---@field narrowest integer
---@field registers integer
---@field fuses boolean it has fused multiply-adds
---@field permutes_two boolean any shuffle of two vectors is one instruction
---@field zip_shuffles integer instructions that interleave halves of two vectors
---@field interleave_cycles number for one element's split vectors, to or from interleaved memory
---@field l1_bytes integer
---@field l2_bytes integer
---@field plan_version integer
---@field race fun(texts: string[]): number[] seconds for each, or 0 where it was not timed
---@field seconds_left fun(): number
---@field seconds_spent fun(): number
---@field [string] number|fun(...: number|boolean): number? the family's facts: see problem.h

--- A tree from Family.describe: options are fields, and children are its list.
---@class Description
---@field rule string
---@field size integer
---@field [string] string|integer
---@field [integer] Description

---@param family string its module
---@param description Description
---@return string[]|string texts or the reason that there is no plan
---@return number[]? modelled seconds
---@return number[]? measured seconds
return function(family, description)
  ---@type Problem?, string?
  local problem, refusal = require(family)(description)
  if not problem then
    return refusal
  end
  if not search.best(problem) then
    return "no rule applies to this problem"
  end
  local trials = host.effort == "estimate" and { { plan = search.best(problem) } }
    or require("planner.tune")(problem)
  local texts, modelled, measured = {}, {}, {}
  for i, trial in ipairs(trials) do
    texts[i] = search.text(trial.plan)
    modelled[i] = trial.plan.cost * model.SECONDS_PER_CYCLE
    measured[i] = trial.seconds or 0
  end
  return texts, modelled, measured
end
