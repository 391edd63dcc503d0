-- Fits planner/weights.lua and kernels/dft/weights.lua to the times that `collect` printed, and
-- prints the new values. From the project's root, on the machine that took the times:
--
--     lua5.4 bench/model/fit.lua times.txt L1_BYTES L2_BYTES [ROUNDS]
package.path = "?.lua;build/?.lua"
package.loaded.host = {} -- no target sets a weight of its own here
local TABLES = { "planner.weights", "kernels.dft.weights" }
local weights = {}
for _, module in ipairs(TABLES) do
  for name, value in pairs(require(module)) do
    weights[name] = value
  end
end

local PRIOR = 0.15 -- how firmly a weight that the times say little about stays where it is
local STEP = 0.05 -- in the logarithm of a weight, for its slope
local BLOCK_BYTES = 16 -- of the narrowest vectors

--- The numbers in an x86 target's record, which the planner's C side hands to the rules.
---@param isa string
---@return table<string, number>
local function target_of(isa)
  local file <close> = io.open("codegen/targets/x86/" .. isa .. ".c")
  assert(file, "needs times of avx2 or avx512 plans, and the project's root as its folder")
  local target = {}
  for name, value in file:read("a"):gmatch('[."]([%w_]+)[ =",]+([%d.]+)') do
    target[name] = tonumber(value)
  end
  return target
end

---@param tokens fun(): string
---@return Description
local function parse(tokens)
  local node, options = { rule = tokens(), size = math.tointeger(tokens()) }, {}
  for token in tokens do
    local name, value = token:match("(.*)=(.*)")
    if token == ")" then
      break
    elseif name then
      node[name], options[#options + 1] = math.tointeger(value) or value, token
    else
      node[#node + 1] = parse(tokens)
    end
  end
  node.options = table.concat(options, " ")
  return node
end

local cases = {}
for line in io.lines(arg[1]) do
  local head, text = line:match("(%S+) %((.*)")
  local tree = parse(text:gsub("[()]", " %0 "):gmatch("%S+"))
  if tonumber(head) then
    table.insert(cases[#cases], { seconds = tonumber(head), plan = tree[1] })
  else
    cases[#cases + 1] = { target = target_of(head), description = tree, line = line }
  end
end

--- The case's problem, from a planner loaded afresh with the current weights.
---@param case table
---@return Problem
local function problem_of(case)
  local scalar = case.description.type == "f32" and 4 or 8
  local host = { effort = "patient", threads = 1, scalar_bytes = scalar, fuses = true }
  local target = case.target
  host.widest, host.narrowest = target.vector_bytes // scalar, BLOCK_BYTES // scalar
  host.registers, host.interleave_cycles = target.registers, target.interleave_cycles
  host.l1_bytes, host.l2_bytes = math.tointeger(arg[2]), math.tointeger(arg[3])
  host.max_codelet, host.winograd_lengths = 0, 0 -- no algorithm is forced here
  local loaded = { host = host, [TABLES[1]] = weights, [TABLES[2]] = weights }
  ---@param name string
  ---@return any
  function _G.require(name)
    package.preload[name] = package.preload[name] or loaded[name] or package.searchers[2](name)
    loaded[name] = loaded[name] or package.preload[name]()
    return loaded[name]
  end
  return require("kernels.transform.family")(case.description)
end

--- The model's cost of a parsed plan, if the rules offer it.
---@param problem Problem
---@param plan Description
---@return number?
local function cost_of(problem, plan)
  if not problem.steps then
    problem.steps = {}
    for _, rule in ipairs(problem.rules) do
      rule.expand(problem, function(cost, options, ...)
        table.insert(problem.steps, { rule = rule.name, cost = cost, options = options, ... })
      end, true)
    end
  end
  for _, step in ipairs(problem.steps) do
    local alike = step.rule == plan.rule and step.options == plan.options
    local cost = (step.rule == "" or alike and problem.size == plan.size) and step.cost
    for i = 1, #step // 2 do
      local part = cost and cost_of(step[2 * i - 1], step.rule == "" and plan or plan[i])
      cost = part and cost + step[2 * i] * part
    end
    if cost then
      return cost
    end
  end
  return nil
end

--- Each candidate's error in the logarithm less its case's mean, counting more the faster it is;
--- and the geometric mean of how much slower the model's choice is than the fastest.
---@return number[]
---@return number
local function residuals()
  local errors, regret = {}, 0
  for _, case in ipairs(cases) do
    local problem, first, mean, mass = problem_of(case), #errors + 1, 0, 0
    local shares, least, chosen = {}, math.huge, case[1]
    for _, trial in ipairs(case) do
      local cost = cost_of(problem, trial.plan)
      if cost then
        local i = #errors + 1
        errors[i], shares[i] = math.log(cost / trial.seconds), (case[1].seconds / trial.seconds) ^ 2
        mean, mass = mean + shares[i] * errors[i], mass + shares[i]
        least, chosen = math.min(least, cost), cost < least and trial or chosen
      end
    end
    for i = first, #errors do
      errors[i] = (errors[i] - mean / mass) * math.sqrt(10 * shares[i] / mass)
    end
    case.regret = chosen.seconds / case[1].seconds
    regret = regret + math.log(case.regret) / #cases
  end
  return errors, math.exp(regret)
end

--- Solves the equations whose rows end with their right-hand sides.
---@param rows number[][] symmetric and positive definite
---@return number[]
local function solve(rows)
  local solution = {}
  for i, pivot in ipairs(rows) do
    for j, row in ipairs(rows) do
      local ratio = j == i and 0 or row[i] / pivot[i]
      for k = i, #row do
        row[k] = row[k] - ratio * pivot[k]
      end
    end
  end
  for i, row in ipairs(rows) do
    solution[i] = row[#row] / row[i]
  end
  return solution
end

local names, start = {}, {}
for name, value in pairs(weights) do
  names[#names + 1], start[name] = name, value
end
table.sort(names)

-- Gauss-Newton in the logarithms of the weights.
for _ = 1, tonumber(arg[4] or 4) do
  local errors, slopes, rows = residuals(), {}, {}
  for i, name in ipairs(names) do
    local kept = weights[name]
    weights[name] = kept * math.exp(STEP)
    slopes[i] = residuals()
    weights[name] = kept
    for k, value in ipairs(errors) do
      slopes[i][k] = (slopes[i][k] - value) / STEP
    end
  end
  slopes[#names + 1] = errors
  for i, name in ipairs(names) do
    rows[i] = {}
    for j, other in ipairs(slopes) do
      local drift = other == errors and math.log(weights[name] / start[name]) or 0
      local sum = PRIOR * (j == i and 1 or drift)
      for k, slope in ipairs(slopes[i]) do
        sum = sum + slope * other[k]
      end
      rows[i][j] = sum
    end
  end
  for i, change in ipairs(solve(rows)) do
    weights[names[i]] = weights[names[i]] * math.exp(-math.max(-0.7, math.min(0.7, change)))
  end
end

for _, name in ipairs(names) do
  print(("%s = %.3g"):format(name, weights[name]))
end
local _, regret = residuals()
print(("-- the model's choice takes %.3f times the fastest's time"):format(regret))
for _, case in ipairs(cases) do
  if case.regret > 1.12 then
    print(("-- %.2f for %s"):format(case.regret, case.line))
  end
end
