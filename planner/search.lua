-- Dynamic programming over rules. Each sub-problem is solved once, and keeps its best plan.
local host = require("host") ---@type Host

--- Offers one step: its own cost in cycles, its options as text, and then for each sub-plan the
--- sub-problem and how many times it runs.
---@alias Offer fun(cost: number, options: string, ...: Problem|number)

---@class Rule
---@field name string
---@field expand fun(problem: Problem, offer: Offer, thorough: boolean) thorough asks for more steps

--- Equal problems must be the same table. One that a module keeps serves later estimates too, so
--- its plan must depend on nothing but its fields and `host`, and no rule may lead back to it.
---@class Problem
---@field size integer printed after the rule's name
---@field rules Rule[]
---@field best? Plan|false
---@field ranked? Plan[]

---@class Plan
---@field problem Problem
---@field rule string
---@field options string
---@field cost number cycles, with the sub-plans
---@field times number[] how often each sub-plan runs
---@field handicap? number in the choice of plans to time
---@field [integer] Plan

local search = {}

-- Where the best plan has been refused, its close variants will be too, and any other is better
-- than none. Otherwise a step that costs FAR_DEARER times as much is not worth timing.
local FALLS_BACK = host.effort == "varied"
local FAR_DEARER = FALLS_BACK and math.huge or 2

--- A problem with a rule of its own.
---@param name string
---@param size integer
---@param expand fun(problem: Problem, offer: Offer, thorough: boolean)
---@return Problem
function search.single_rule(name, size, expand)
  return { size = size, rules = { { name = name, expand = expand } } }
end

--- A problem with one step and no sub-plans.
---@param name string
---@param size integer
---@param cost number
---@param options string
---@return Problem
function search.leaf(name, size, cost, options)
  return search.single_rule(name, size, function(_, offer)
    offer(cost, options)
  end)
end

--- A problem that any one of these solves.
---@param choices Problem[]
---@return Problem
function search.any_of(choices)
  return search.single_rule("", 0, function(_, offer)
    for _, choice in ipairs(choices) do
      offer(0, "", choice, 1)
    end
  end)
end

--- A problem whose plan is a `vectors` node of so many lanes.
---@param width integer
---@param expand fun(problem: Problem, offer: Offer, thorough: boolean)
---@return Problem
function search.vectors(width, expand)
  return search.single_rule("vectors", 8 * host.scalar_bytes * width, expand)
end

---@param part? Problem
---@param _ number?
---@param ... Problem|number
---@return Plan ...
local function best_plans(part, _, ...)
  if part then
    return part.best, best_plans(...)
  end
end

---@param part? Problem
---@param times? number
---@param ... Problem|number
---@return number ...
local function repeats(part, times, ...)
  if part then
    return times, repeats(...)
  end
end

--- A step's cost with its sub-plans. Once that reaches `bound`, the rest are left unsolved.
---@param bound number
---@param cost number
---@param part? Problem
---@param times? number
---@param ... Problem|number
---@return number
local function total(bound, cost, part, times, ...)
  if not part or cost >= bound then
    return cost
  end
  local best = part.best or search.best(part)
  return best and total(bound, cost + times * best.cost, ...) or math.huge
end

--- Calls `keep` with each step that costs less than what it last returned. Without it, returns the
--- cheapest step.
---@param problem Problem
---@param thorough boolean
---@param keep? fun(plan: Plan): number
---@return Plan|false
local function expand(problem, thorough, keep)
  local rules, bound, plan, rule = problem.rules, math.huge, false, nil
  ---@type Offer
  local function offer(cost, options, ...)
    cost = total(bound, cost, ...)
    if cost < bound then
      plan = {
        problem = problem, rule = rule.name, options = options, cost = cost,
        times = { repeats(...) },
        best_plans(...),
      }
      bound = keep and keep(plan) or cost
    end
  end
  for i = 1, #rules do
    rule = rules[i]
    rule.expand(problem, offer, thorough)
  end
  return plan
end

---@param problem Problem
---@return Plan|false
function search.best(problem)
  if problem.best == nil then
    problem.best = false -- a rule that leads back here finds no plan
    problem.best = expand(problem, false)
  end
  return problem.best
end

--- Every first step for a problem that is not far dearer than the best, each with the best
--- sub-plans. Once the time is up, it looks no further.
---@param problem Problem
---@return Plan[]
function search.ranked(problem)
  if host.seconds_left() <= 0 then
    return { search.best(problem) }
  end
  if not problem.ranked then
    local plans = {}
    expand(problem, not FALLS_BACK, function(plan)
      plans[#plans + 1] = plan
      return host.seconds_left() > 0 and FAR_DEARER * search.best(problem).cost or 0
    end)
    problem.ranked = plans
  end
  return problem.ranked
end

--- The plan with one sub-plan exchanged.
---@param plan Plan
---@param position integer
---@param part Plan
---@return Plan
function search.with_part(plan, position, part)
  local copy = { problem = plan.problem, rule = plan.rule, options = plan.options }
  table.move(plan, 1, #plan, 1, copy).times = plan.times
  copy[position] = part
  copy.cost = plan.cost + plan.times[position] * (part.cost - plan[position].cost)
  return copy
end

--- A rule with no name adds no node: it stands for its one sub-plan.
---@param plan Plan
---@return string
local function node_text(plan)
  if plan.rule == "" then
    return node_text(plan[1])
  end
  local words = { plan.rule, plan.problem.size }
  words[3] = plan.options ~= "" and plan.options or nil
  for _, part in ipairs(plan) do
    words[#words + 1] = node_text(part)
  end
  return "(" .. table.concat(words, " ") .. ")"
end

---@param plan Plan
---@return string
function search.text(plan)
  return ("(fftc-plan %d %s)"):format(host.plan_version, node_text(plan))
end

return search
