-- The timed search. The first race is a varied field of the plans that the model likes best. Each
-- later one sets the leader against plans that differ from it in one sub-plan, so what was learnt
-- about the other parts carries over.
local host = require("host") ---@type Host
local model = require("planner.model")
local search = require("planner.search")

---@class Trial
---@field plan Plan
---@field seconds? number

--- `slack` is how much dearer than the leader a candidate may be in the model. No race starts
--- after `seconds` and the time of CALLS executions, or after `most` seconds.
local EFFORTS = {
  varied = { field = 32, slack = math.huge },
  measure = { field = 8, challengers = 5, races = 4, slack = 1.3, seconds = 0.006, most = 15 },
  patient = { field = 32, challengers = 16, races = 5, slack = 1.8, seconds = 60, most = 300 },
}
local effort = EFFORTS[host.effort]

local CALLS = 2500 -- so a search costs about what a short run of its plan does
local LEAST_CALLS = 4 -- that a candidate must have time for: to warm up, and for a median
local MINOR = 0.1 -- a sub-plan with less than this share of the whole is not worth a race
local DETAIL = 1.04 -- a handicap in the first race for plans that differ only deep down

---@param plans Plan[]
---@param count integer
---@return Plan[]
local function cheapest(plans, count)
  table.sort(plans, function(a, b)
    return a.cost * (a.handicap or 1) < b.cost * (b.handicap or 1)
  end)
  return table.move(plans, 1, math.min(count, #plans), 1, {})
end

---@param plan Plan
---@param position integer
---@return number
local function share_of(plan, position)
  return plan.times[position] * plan[position].cost / plan.cost
end

--- The best plans for a problem, of which no more than about half begin with the same step.
---@param problem Problem
---@param count integer
---@return Plan[]
local function varied(problem, count)
  local steps, plans = cheapest(search.ranked(problem), count), {}
  local share = #steps == 1 and count or (count + 1) // 2
  for _, step in ipairs(steps) do
    local kin = { step }
    for position = 1, share > 1 and step.cost < effort.slack * steps[1].cost and #step or 0 do
      local parts = share_of(step, position) > MINOR and varied(step[position].problem, share) or {}
      for _, part in ipairs(parts) do
        if part.cost ~= step[position].cost then
          kin[#kin + 1] = search.with_part(step, position, part)
          kin[#kin].handicap = (part.handicap or 1) * (#step > 1 and DETAIL or 1)
        end
      end
    end
    kin = cheapest(kin, share)
    table.move(kin, 1, #kin, #plans + 1, plans)
  end
  return cheapest(plans, count)
end

--- Plans that differ from this one in a single step, and keep the sub-plans that still fit.
---@param plan Plan
---@param share number of the whole that this plan is
---@return Plan[]
local function neighbours(plan, share)
  local plans = {}
  for rank, step in ipairs(search.ranked(plan.problem)) do
    for position, part in ipairs(plan) do
      if step[position] and step[position].problem == part.problem then
        step = search.with_part(step, position, part)
      end
    end
    plans[rank] = step
  end
  plans = cheapest(plans, effort.challengers)
  for position, part in ipairs(plan) do
    local part_share = share * share_of(plan, position)
    for _, other in ipairs(part_share > MINOR and neighbours(part, part_share) or {}) do
      plans[#plans + 1] = search.with_part(plan, position, other)
      plans[#plans].handicap = (other.handicap or 1) * (#plan > 1 and DETAIL or 1)
    end
  end
  return plans
end

--- Times a field, whose first trial is the leader if it has a time, and returns the new leader.
---@param field Trial[]
---@return Trial?
local function race(field)
  local texts = {}
  for i, trial in ipairs(field) do
    texts[i] = search.text(trial.plan)
  end
  local times = host.race(texts)
  local old = field[1].seconds and field[1]
  -- Races are apart in time, so the old leader's two times put them on one scale.
  local leader, scale = old, old and times[1] > 0 and old.seconds / times[1] or 1
  for i, trial in ipairs(field) do
    if times[i] > 0 and trial ~= old then
      trial.seconds = times[i] * scale
      if not leader or trial.seconds < leader.seconds then
        leader = trial
      end
    end
  end
  return leader
end

---@param problem Problem
---@return Trial[] the chosen one first, then the rest by time
return function(problem)
  local first = search.best(problem)
  local trials, seen = {}, {}
  if not effort.races then
    for i, plan in ipairs(varied(problem, effort.field)) do
      trials[i] = { plan = plan }
    end
    return trials
  end
  local leader ---@type Trial?
  for _ = 1, effort.races do
    local field = { leader }
    local plans = leader and neighbours(leader.plan, 1) or varied(problem, effort.field)
    local count = leader and effort.challengers + 1 or effort.field
    local bar = effort.slack * (leader and leader.plan or first).cost
    for _, plan in ipairs(cheapest(plans, #plans)) do
      local text = #field < count and plan.cost <= bar and search.text(plan)
      local affordable = LEAST_CALLS * plan.cost * model.SECONDS_PER_CYCLE < host.seconds_left()
      if text and not seen[text] and affordable then
        seen[text] = true
        trials[#trials + 1] = { plan = plan }
        field[#field + 1] = trials[#trials]
      end
    end
    if #field == (leader and 1 or 0) then
      break
    end
    leader = race(field)
    local budget = leader and math.min(effort.most, effort.seconds + CALLS * leader.seconds) or 0
    if host.seconds_spent() > budget then
      break
    end
  end
  if not leader then
    return { { plan = first } }
  end
  table.sort(trials, function(a, b)
    return b ~= leader and (a == leader or (a.seconds or math.huge) < (b.seconds or math.huge))
  end)
  return trials
end
