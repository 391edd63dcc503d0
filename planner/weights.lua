-- The cost model's constants, in cycles unless they say otherwise. They are a least-squares fit of
-- the logarithm of the modelled time to that of the measured one, over the candidates of patient
-- searches with AVX-512 and AVX2, with each problem's mean taken out.
return {
  packed = 0.55, -- instructions in a packed codelet for each in a split one
  spill = 0.45, -- a value that does not fit the registers
  access = 0.4, -- a vector loaded and stored
  turn = 1, -- an iteration of a loop
  pass = 12, -- starting a loop and draining it
  decoding = 0.15, -- the share by which a codelet slows when it must be decoded each time
  fetch = 0.05, -- an operation's instruction, fetched for the first iteration
  packed_product = 1.5,
  split_product = 2,
  second_product = 1, -- the share of a product that a factored twiddle adds
  interleave = 1,
  interleave_avx2 = 1.5,
  transpose = 0.6, -- a vector through one round of shuffles
  partial = 0.5, -- a vector whose rows are not whole vectors, and so straddle cache lines
  copy = 0.5, -- a vector through a pass that only transposes
  gather = 1.3, -- one complex number, moved alone
  lookup = 0.7, -- an element found through a table of offsets
  second_level = 1.2, -- a line to or from the second-level cache
  memory = 8, -- more, for a line from beyond that
  matrix_sweeps = 4, -- times that the data of a two-step plan crosses a cache's edge
  output_sweeps = 3.3, -- the same, where the output is its scratch
  table_sweeps = 1, -- the same for its twiddles
  frequency_sweeps = 2, -- the same for one step of decimation in frequency
  time_sweeps = 2, -- and in time
  strided = 3, -- a far line that the hardware does not prefetch
  strided_columns = 3, -- more, where the columns are strided too
  prefetched = 0.7, -- the share of both that prefetching leaves
  prefetch = 1, -- a prefetch instruction
  short_rows = 2, -- more, for a far line with no neighbour
  rader_near = 1.5, -- an element permuted within the second-level cache
  rader_far = 12, -- and beyond it
  chirp_pruning = 0.92, -- the share of a convolution that is left when half its data is zeros
  real_share = 0.42, -- of a complex codelet's arithmetic in a real one
  untangle_packed = 6, -- two vectors of bins
  untangle_split = 7,
  matrix_packed = 1.15, -- a vector of a DFT matrix
  matrix_split = 1,
}
