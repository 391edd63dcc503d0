-- The timed search. The first race is a varied field of the plans that the model likes best. Each
-- later one sets the leader against plans that differ from it in one sub-plan, so what was learnt
-- about the other parts carries over.
local host = require("host") ---@type Host
local model = require("model")
local search = require("search")

---@class Trial
---@field plan Plan
---@field seconds? number

local EFFORTS = {
  measure = { field = 10, challengers = 6, races = 3, slack = 1.35 },
  patient = { field = 32, challengers = 16, races = 4, slack = 1.8 },
}
local effort = EFFORTS[host.effort]

---@param plans Plan[]
---@param count integer
---@return Plan[]
local function cheapest(plans, count)
  table.sort(plans, search.cheaper)
  return table.move(plans, 1, math.min(count, #plans), 1, {})
end

--- The best plans for a problem, of which no more than about half begin with the same step.
---@param problem Problem
---@param count integer
---@return Plan[]
local function varied(problem, count)
  local steps, plans = search.ranked(problem), {}
  local share = #steps == 1 and count or (count + 1) // 2
  for rank = 1, math.min(count, #steps) do
    local step = steps[rank]
    local kin = { step }
    for position = 1, share > 1 and #step or 0 do
      local parts = varied(step[position].problem, share)
      for i = 2, #parts do
        kin[#kin + 1] = search.with_part(step, position, parts[i])
        kin[#kin].cost = kin[#kin].cost * (#step > 1 and 1.04 or 1) -- details can wait for later races
      end
    end
    kin = cheapest(kin, share)
    table.move(kin, 1, #kin, #plans + 1, plans)
  end
  return cheapest(plans, count)
end

--- Plans that differ from this one in a single sub-plan, or in the options of a single step.
---@param plan Plan
---@return Plan[]
local function neighbours(plan)
  local plans = {}
  for rank, step in ipairs(search.ranked(plan.problem)) do
    local alike = step.rule == plan.rule
    for position, part in ipairs(plan) do
      if alike and step[position].problem == part.problem then
        step = search.with_part(step, position, part)
      end
    end
    plans[rank] = step
  end
  plans = cheapest(plans, effort.challengers)
  for position, part in ipairs(plan) do
    for _, other in ipairs(neighbours(part)) do
      plans[#plans + 1] = search.with_part(plan, position, other)
    end
  end
  return plans
end

---@param problem Problem
---@return Trial[]
return function(problem)
  local first = search.best(problem)
  local trials, seen = {}, {}
  local leader ---@type Trial?
  local plans, count = varied(problem, effort.field), effort.field
  for _ = 1, effort.races do
    local field, texts = { leader }, { leader and search.text(leader.plan) }
    local bar = effort.slack * (leader and leader.plan or first).cost
    for _, plan in ipairs(cheapest(plans, #plans)) do
      local text = search.text(plan)
      local affordable = 4 * plan.cost * model.SECONDS_PER_CYCLE < host.seconds_left()
      if #field < count and not seen[text] and plan.cost <= bar and affordable then
        seen[text] = true
        trials[#trials + 1] = { plan = plan }
        field[#field + 1], texts[#texts + 1] = trials[#trials], text
      end
    end
    if #field == (leader and 1 or 0) then
      break
    end
    -- Races are apart in time, so the old leader's two times put them on one scale.
    local times, before = host.race(texts), leader
    local scale = leader and times[1] > 0 and leader.seconds / times[1] or 1
    for i, trial in ipairs(field) do
      if times[i] > 0 and trial ~= before then
        trial.seconds = times[i] * scale
        leader = (not leader or trial.seconds < leader.seconds) and trial or leader
      end
    end
    if not leader or (leader == before and host.effort == "measure") then
      break
    end
    plans, count = neighbours(leader.plan), effort.challengers + 1
  end
  if not leader then
    return { { plan = first } }
  end
  table.sort(trials, function(a, b)
    return (a.seconds or math.huge) < (b.seconds or math.huge)
  end)
  return trials
end
