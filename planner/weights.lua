-- The cost model's constants, in cycles unless they say otherwise. They are a least-squares fit of
-- the logarithm of the modelled time to that of the measured one, over the candidates of patient
-- searches with AVX-512 and AVX2, with each problem's mean taken out.
return {
  packed = 0.56, -- instructions in a packed codelet for each in a split one
  spill = 0.46, -- a value that does not fit the registers
  access = 0.25, -- a vector loaded and stored
  turn = 0.54, -- an iteration of a loop
  pass = 6.5, -- starting a loop and draining it
  decoding = 0.14, -- the share by which a codelet slows when it must be decoded each time
  fetch = 0.027, -- an operation's instruction, fetched for the first iteration
  packed_product = 1.9,
  split_product = 1.8,
  second_product = 1, -- the share of a product that a factored twiddle adds
  interleave = 1.3,
  interleave_avx2 = 2.3,
  transpose = 1.1, -- a vector through one round of shuffles
  partial = 0.15, -- a vector whose rows are not whole vectors, and so straddle cache lines
  copy = 1.3, -- a vector through a pass that only transposes
  gather = 0.85, -- one complex number, moved alone
  lookup = 0.95, -- an element found through a table of offsets
  second_level = 0.57, -- a line to or from the second-level cache
  memory = 10, -- more, for a line from beyond that
  matrix_sweeps = 4, -- times that the data of a two-step plan crosses a cache's edge
  output_sweeps = 3.2, -- the same, where the output is its scratch
  table_sweeps = 0.75, -- the same for its twiddles
  frequency_sweeps = 2.1, -- the same for one step of decimation in frequency
  time_sweeps = 1.9, -- and in time
  strided = 3.6, -- a far line that the hardware does not prefetch
  strided_columns = 2.5, -- more, where the columns are strided too
  crowded_columns = 8, -- more, for a far line in a long column of an array
  many_streams = 4, -- more, for twice as many rows at a time as the hardware can follow
  prefetched = 0.5, -- the share of both that prefetching leaves
  prefetch = 1.2, -- a prefetch instruction
  short_rows = 2, -- more, for a far line with no neighbour
  rader_near = 1.8, -- an element permuted within the second-level cache
  rader_far = 12, -- and beyond it
  chirp_pruning = 1, -- the share of a convolution that is left when half its data is zeros
  real_share = 0.54, -- of a complex codelet's arithmetic in a real one
  odd_real_share = 0.6,
  odd_rows = 0.5, -- a vector of a real transform's rows, when they have an odd length
  real_columns = 1, -- a vector of its columns, when they take several passes
  untangle_packed = 14, -- two vectors of bins
  untangle_split = 17,
  matrix_packed = 1.6, -- a vector of a DFT matrix
  matrix_split = 1.8,
}
