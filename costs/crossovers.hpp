// The crossovers and margins that all tiers share. Either both sides of one run on the same part of the CPU, so that a
// faster part helps both alike, or it is a multiple of a value in table.hpp, or it is a policy. Each was set from the
// benchmarks, and `./dev tune` leaves it alone. They change the speed, never a result.
//
// Limits that exactness rests on are not here. They stand beside their proofs.
#pragma once

#include "costs/table.hpp"

namespace sunzi::costs {

// Products and division

// Where the first of the exact engines takes over.
inline size_t least_transformed_limbs() {
  return lesser(tuned().product.complex_limbs.from, tuned().product.ntt_from_limbs);
}
// A product this much longer than a transform, as a part of that, still goes through it with a second short product.
constexpr size_t most_wrapped_part = 4;
// GMP's division is no slower than a Newton step below the first, or than ours for a quotient up to the second.
constexpr size_t least_newton_limbs = 64, most_gmp_quotient_limbs = 100;
// For a shorter quotient, GMP multiplies the divisor faster than two transforms do.
constexpr size_t least_transformed_quotient_limbs = 32;
// Below this, one division does not repay a reciprocal.
inline size_t least_inverted_limbs() { return 3 * least_transformed_limbs(); }
// A quotient shorter than this part of the divisor comes from the top limbs alone.
constexpr size_t short_quotient_part = 3;
// For a divisor that is used once. One block more takes less time than the longer reciprocal would.
constexpr size_t quotient_blocks(size_t quotient_limbs, size_t divisor_limbs) {
  return (2 * quotient_limbs + 3 * divisor_limbs) / (2 * divisor_limbs);
}

// Binary trees

// So many words are multiplied one after another, as are longer moduli up to the second together.
constexpr size_t most_sequential_words = 48, most_bundle_limbs = 48;
// A node takes a transform if its shorter child has this many limbs, and is at least the part below of both. Spectra
// that are kept for the passes save a third or more, so they pay before a lone product's do.
inline size_t least_transformed_child_limbs(bool kept) { return least_transformed_limbs() / (kept ? 2 : 1); }
constexpr size_t most_child_imbalance = 6;
// A kept spectrum saves about as much as its page faults cost, unless the allocator has the pages at hand.
constexpr size_t most_forest_cache_bytes = size_t{16} << 20;
// The same for a forest that is kept, and serves many passes.
constexpr size_t most_kept_forest_cache_bytes = size_t{256} << 20;
// From this length on, a one-shot call spares memory: it keeps no spectra, and frees its scratch between steps.
constexpr size_t least_lean_limbs = 100000;
// Of a forest's leaf, for each lane of the tier.
constexpr size_t forest_leaf_limbs = 24;
// A remainder this short skips the inner nodes of a division tree.
constexpr size_t most_undivided_limbs = 24;
// A tree of fractions starts with a reciprocal. Unless its moduli are mostly words, that takes so long a dividend.
inline size_t least_fraction_limbs() { return 5 * least_transformed_limbs(); }

// Dense and gentle kernels

// Beyond this, the scalar reducer gains by dividing by each half of the moduli first.
constexpr size_t most_unhalved_limbs = 180;
// With fewer integers a vector is mostly idle lanes. With fewer moduli, moving a batch into lanes costs too much.
constexpr size_t least_batch_integers = 3, least_vector_reduced_moduli = 2;
// A limb of one integer costs the vector reducer this many of a batch's, and each integer some limbs more than it has.
constexpr size_t lone_limb_ratio = 2, integer_overhead_limbs = 8;
// On the portable tier, a dense kernel beats shorter gentle rows.
constexpr size_t least_scalar_gentle_row_bits = 128;
// A dense reducer also finds the weights, where a tree would have left its leaves for reconstruction. Past this length
// a caller who reconstructs once would feel that, so the tuner looks no further on a vector tier.
constexpr size_t most_first_reducer_limbs = 270;

// Base extension, and values modulo N

// Of a vector of products, in tenths of a cycle: of narrow words, of words cut in halves, and of a digit and a wide
// word.
constexpr size_t whole_product_tenths = 12, half_product_tenths = 18, wide_digit_tenths = 15;
// The same for a product on the portable tier, in the unit of the next.
constexpr size_t scalar_product_tenths = 10;
// Two trees cost about this for each word of either side, at the lengths where they overtake the matrix.
constexpr size_t tree_word_tenths = 1600;

// Planned trees

// Where the search looks. A leaf's limbs are for each lane, and the longest counts at least four lanes.
constexpr size_t most_chosen_arity = 32, least_planned_leaf_limbs = 8, most_planned_leaf_limbs = 40;
// Of the transforms that hold a level or a matrix's entries, so many of the shortest are tried.
constexpr size_t level_shapes_tried = 4, matrix_shapes_tried = 3;
// A shorter basis builds its tree for its first integer. That takes little longer than doing without, and little
// memory.
constexpr size_t least_passing_limbs = 4000;
// A batch gets levels of its own if they are this much faster.
constexpr double least_batch_tree_gain = 1.1;

// Lane trees

// Where the search looks. Shapes outside these have not been seen to win.
constexpr size_t least_lane_limbs = 40, least_lane_leaf_bits = 600, most_lane_leaf_bits = 8000;
constexpr size_t most_root_arity = 96, least_inner_arity = 4, most_inner_arity = 16, least_leaves_under_two_levels = 32;
// The next arity to try is larger by this part. A transform has at most so many points for each digit of a child.
constexpr size_t arity_step_part = 8, most_points_per_digit = 3;
// One is built only if it takes at most this share of the first route's time, which allows for the model's error.
constexpr double most_upgraded_share = 0.9;
// Planning one takes some microseconds, so it waits until the calls have taken this long.
constexpr double least_planned_ps = 60e6;
// Fewer integers so far say too little of how many will follow.
constexpr size_t least_past_integers = 16;

// Congruences and rationals

// A forest needs more moduli than these, to find remainders and to solve.
constexpr size_t most_divided_moduli = 2, most_merged_moduli = 5;
// Beyond this, merging by halves beats taking one congruence after another.
constexpr size_t most_sequentially_merged_limbs = 64;
// So many fractions with one denominator share a long gcd.
constexpr size_t most_cancelled_entries = 32;
// Moduli go in runs of this many times the dividend's length. One that is that part of the dividend divides it alone.
constexpr size_t remainder_run_ratio = 2;
// A half-gcd turns to the top of a pair in one go if the bits to take off are at least so many, and at most this share.
constexpr size_t least_top_bits = 257, most_top_percent = 40;
// A ladder takes fewer words one by one. More than the second at once would need large tables.
constexpr size_t least_run_moduli = 8, most_run_moduli = size_t{1} << 20;
// Nor do they while its entries and its modulus have so few limbs together. Each counts for some more than it has.
constexpr size_t most_stepwise_limbs = 1600, stepwise_overhead_limbs = 25;
// A builder that discards its images keeps so much of their room for the next.
constexpr size_t most_kept_image_words = 1024;
// From so many moduli on, a basis for fewer integers than the second does not repay dense tables or cached spectra.
constexpr size_t least_uncached_moduli = 128, least_cached_integers = 4;

// Radices and polynomials

// The leaves of the two radix trees, which are quadratic.
constexpr size_t most_joined_leaf_words = 40, most_split_leaf_words = 128;
// So many linear moduli make a leaf, with a square table of their cofactors.
constexpr size_t most_tabled_points = 16;

// Matrices

// Moduli a little short of a kernel's most bits make its reductions four times as rare.
constexpr unsigned roomy_modulus_bits(unsigned most_bits) { return most_bits * 24 / 25; }
// Entries of up to so many limbs are multiplied by unrolled code, while there are at most so many products for each
// entry read or written. Sums that fit a double turn to the vector tiles sooner.
constexpr size_t most_short_entry_limbs = 3, most_untiled_products = 2;
constexpr size_t most_short_products(size_t limbs) { return limbs <= 1 ? 24 : 12 / limbs + 1; }
// The same for longer entries, on GMP's products. One of two sums of entries costs so many of two entries.
constexpr size_t most_limb_products(size_t limbs) { return lesser(40 / limbs, 4); }
constexpr double paired_product_ratio = 1.1;
// A determinant of order 2 to 4 is unrolled for entries of up to so many limbs.
constexpr size_t most_tiny_entry_limbs = 4;
// Expansion by minors beats Bareiss's elimination up to the first order, and on long entries up to the second.
constexpr size_t most_surely_expanded_order = 4, most_expanded_order = 7;
// Bareiss's elimination may beat residues up to the first order. Up to the second it is begun in any case, in the hope
// that the minors stay short. Up to the third, entries are better in two's complement than in mpz.
constexpr size_t most_fraction_free_order = 64, most_hopeful_order = 24, most_limb_eliminated_bits = 256;
// A determinant may take so much memory, however small the matrix.
constexpr size_t least_determinant_bytes = size_t{2} << 20;
// And its bases so much, however small the budget: 128 times the size of a result of so many bits, and a start.
constexpr size_t least_table_bytes(size_t bits) { return (size_t{256} << 10) + 16 * bits; }
// A loop of fewer primes is done before lifting would be set up.
constexpr size_t least_probed_primes = 6;
// A matrix is sparse if at most this part of its entries are not zeros.
constexpr size_t least_sparse_part = 6;
// A probable determinant tries the plain loop for this share of the time that lifting would take.
constexpr double trial_share = 0.25;
// The longest kernel vector to reconstruct, as bits of the modulus: a quarter of a word for each row, and some entries.
constexpr size_t most_kernel_bits(size_t order, size_t entry_bits) { return 16 * order + 4 * entry_bits; }
// Up to this many bits in a line's common denominator, it is cheaper to clear it once than modulo each prime.
constexpr size_t most_cleared_bits = 256;
// Half-words double the work on each entry. Entries that have to be reduced, and fractions, have more of that, and need
// an order this many times as large as short integers do.
constexpr size_t long_entry_order_ratio = 2, fraction_order_ratio = 4;
// The determinant's loop: a thread's work between two reports, and a device's in one group of so many primes.
constexpr size_t round_products = size_t{1} << 20, device_group_products = size_t{1} << 35;
constexpr size_t least_device_primes = 32, most_device_primes = 4096;
// A shorter basis does not fill the kernels that reduce a determinant's entries.
constexpr size_t least_prime_group_bits = 2000;

// Calls that libsunzi-preload takes from its host. They leave a margin for a GMP that is tuned to the CPU.

// Its kernels are not loaded for shorter operands, or for fewer rows or moduli.
constexpr size_t least_opening_limbs = 48, least_opening_order = 6;
inline size_t least_taken_product_limbs() { return tuned().product.complex_limbs.from; }
// An unbalanced product gains sooner: it counts as one of two operands of this length.
constexpr mp_size_t taken_product_length(mp_size_t longer, mp_size_t shorter) {
  return (longer + shorter) >> 1 < 3 * shorter ? (longer + shorter) >> 1 : 3 * shorter;
}
inline size_t least_taken_square_limbs() { return 2 * tuned().square.complex_limbs.from; }
inline size_t least_taken_wrapping_limbs() { return 4 * least_taken_product_limbs(); }
inline size_t least_taken_division_limbs() { return 2 * least_inverted_limbs(); }
// For a quotient under half as long as the divisor. GMP then turns to a reciprocal too, on our products.
inline size_t most_taken_short_quotient_limbs() { return 4 * least_taken_division_limbs(); }
inline size_t least_taken_written_limbs() { return 2 * tuned().most_gmp_written_limbs; }
inline size_t least_taken_read_limbs() { return 2 * least_taken_written_limbs(); }
// Beside FLINT 2.9 and 3.6. The order of a product is its least dimension.
constexpr size_t least_taken_product_order = 6, least_taken_determinant_order = 25;
constexpr size_t least_taken_factor_bits(size_t order) {
  return order >= 24 ? 190 : order >= 16 ? 450 : order >= 12 ? 950 : 2900;
}
constexpr size_t least_taken_moduli = 8, least_taken_conversions = 256;
constexpr size_t least_taken_reduced_bits(size_t moduli) { return 128 + 8 * moduli; }
// A matrix is converted in batches of about this many entries.
constexpr size_t ample_batch_integers = 480;

// Threads. Less work than this does not repay waking one.

constexpr size_t least_shared_limb_products = size_t{1} << 18, least_shared_matrix_products = size_t{1} << 21;
constexpr size_t least_shared_row_products = size_t{1} << 17;
constexpr size_t least_shared_quotients = size_t{1} << 14, least_shared_radix_words = 8192;
constexpr size_t least_shared_ntt_points = 4096, least_shared_complex_digits = 8192;
constexpr double least_shared_matrix_ps = 200e6;
// For the children of a node of polynomials, for a whole basis, and for the transforms of one node.
constexpr size_t least_forked_degree = 1024, least_team_degree = 2048, least_shared_degree = 16384;
// A tree has many products, so it keeps a thread busy on a shorter length than one product does.
inline size_t tree_limbs_per_thread() { return greater(tuned().threads_from_limbs / 8, 1); }
// Below this, threads do better with integers of their own than with parts of one tree.
constexpr size_t least_shared_tree_limbs = size_t{1} << 15;

// Devices. No GPU has timed these: they are from counts of instructions, and from PoCL.

// In products of words. An item's own products wait for each other, so they count for more than a wide launch's.
constexpr size_t device_remainder_products = 16, device_inversion_products = 300, device_serial_factor = 1 << 15;
// Two levels are taken if they need less than this share of the products, since they also pass over more memory.
constexpr double device_split_margin = 0.8;
// Horner's rule takes a remainder after so many limbs.
constexpr size_t most_device_span_limbs = 256;
// Long integers are settled in segments, until each compute unit has so many items.
constexpr size_t device_items_per_unit = 1024, least_device_segment_limbs = 8;
// A piece moves about so many words; larger ones gain nothing on a launch's cost, and overlap less. It has more to fill
// some tiles, up to the most words. Its integers may be padded by so many words whatever their lengths.
constexpr size_t device_piece_words = size_t{1} << 20, least_device_piece_integers = 256;
constexpr size_t most_device_piece_words = size_t{1} << 25, device_padding_words = size_t{1} << 16;
// So many more integers make an odd number of tiles, which keeps the rows from falling on the same lines of a cache.
constexpr size_t device_piece_skew_integers = 64;
// A device that is a CPU runs a group's items in turn, so their sums should stay in its first cache, and a piece in its
// last.
constexpr size_t device_group_items = 256, cpu_device_group_items = 32, cpu_device_piece_words = size_t{1} << 18;

} // namespace sunzi::costs
