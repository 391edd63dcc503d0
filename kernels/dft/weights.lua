-- The constants of the DFT's cost model, in cycles unless they say otherwise. They are fitted
-- together with planner/weights.lua, on x86. A target's record may set any of them otherwise.
local host = require("host") ---@type Host

local weights = {
  packed = 0.59, -- instructions in a packed codelet for each in a split one
  spill = 0.48, -- a value that does not fit the registers
  access = 0.29, -- a vector loaded and stored
  turn = 0.45, -- an iteration of a loop
  decoding = 0.14, -- the share by which a codelet slows when it must be decoded each time
  fetch = 0.024, -- an operation's instruction, fetched for the first iteration
  packed_product = 1.9, -- of a vector and its twiddles
  split_product = 1.8, -- of two
  second_product = 0.98, -- the share of a product that a factored twiddle adds
  transpose = 1.1, -- a vector through one round of shuffles
  partial = 0.12, -- a vector whose rows are not whole vectors, and so straddle cache lines
  copy = 1.4, -- a vector through a pass that only transposes
  lookup = 1.1, -- an element found through a table of offsets
  matrix_sweeps = 3.7, -- times that the data of a two-step plan crosses a cache's edge
  output_sweeps = 3.5, -- the same, where the output is its scratch
  table_sweeps = 0.71, -- the same for its twiddles
  frequency_sweeps = 2, -- the same for one step of decimation in frequency
  time_sweeps = 2.5, -- and in time
  strided = 3.6, -- a far line that the hardware does not prefetch
  strided_columns = 2.2, -- more, where the columns are strided too
  crowded_columns = 7.7, -- more, for a far line in a long column of an array
  many_streams = 4.3, -- more, for twice as many rows at a time as the hardware can follow
  prefetched = 0.66, -- the share of both that prefetching leaves
  prefetch = 1.2, -- a prefetch instruction
  short_rows = 1.9, -- more, for a far line with no neighbour
  page_walk = 24, -- a row whose page has been forgotten; set from profiles at 2^24, and not fitted
  rader_near = 1.9, -- an element permuted within the second-level cache
  rader_far = 12, -- and beyond it
  chirp_convolution = 1.1, -- over a plain one: half its data is zeros, but its edge is masked
  real_share = 0.52, -- of a complex codelet's arithmetic in a real one
  odd_real_share = 0.62, -- the same for an odd length
  odd_rows = 0.46, -- a vector of a real transform's rows, when they have an odd length
  real_columns = 1.1, -- a vector of its columns, when they take several passes
  untangle_packed = 14, -- two vectors of bins
  untangle_split = 19, -- four
  matrix_packed = 1.4, -- a vector of a DFT matrix
  matrix_split = 1.6, -- two
}

for name, value in pairs(weights) do
  weights[name] = host[name] or value
end

return weights
