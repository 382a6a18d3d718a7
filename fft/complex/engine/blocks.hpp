// The levels of a block, which stays in the first cache. Each pass takes all nodes of its level, two levels at a time,
// with one root in all lanes, until a node has four points or one vector. Then each lane is dealt a node of its own for
// the last two levels, the leaves.
#pragma once

#include "fft/complex/engine/top.hpp"

namespace sunzi::SUNZI_TIER::engine {

using complex::RootGroup;
using complex::engine::Node;
using complex::engine::Steps;

// The last passes work on tiles.
constexpr size_t tile_points = greater(16, 4 * lanes), tile_vectors = tile_points / lanes;

// Neighbouring nodes of one level, and their roots.
struct Nodes {
  const RootGroup *groups;
  size_t first, count;

  [[nodiscard]] SUNZI_INLINE Roots roots(size_t k) const { return {groups, first + k}; }
  // From node k on, one in each lane.
  SUNZI_INLINE void load_roots(Point (&s)[3], size_t k) const {
    const RootGroup &group = groups[(first + k) / RootGroup::nodes];
    const size_t at = (first + k) % RootGroup::nodes;
    SUNZI_UNROLL for (size_t j = 0; j < 3; ++j) {
      s[j] = {Reals::load_unaligned(group.part[j][0] + at), Reals::load_unaligned(group.part[j][1] + at)};
    }
  }
};

// The roots of the complex tree: from the table as far as it goes, and beyond that as roots.hpp derives them.
class RootSupply {
public:
  // `first` is a multiple of `count`, a power of two.
  SUNZI_INLINE Nodes nodes(size_t first, size_t count) {
    return first < complex::tabled_nodes ? Nodes{complex::complex_tree.groups, first, count} : derive(first, count);
  }

private:
  [[gnu::noinline]] Nodes derive(size_t first, size_t count) {
    const Roots nudge(complex::nudges.groups, first / complex::tabled_nodes);
    const Nodes derived{free_, first % RootGroup::nodes, count};
    const size_t start = first % complex::tabled_nodes / lanes * lanes, end = first % complex::tabled_nodes + count;
    for (size_t node = start; node < end; node += lanes) {
      Point roots[3], rests[3];
      Nodes{complex::complex_tree.groups, node, lanes}.load_roots(roots, 0);
      Nodes{complex::complex_tree_rests.groups, node, lanes}.load_roots(rests, 0);
      RootGroup &group = free_[node / RootGroup::nodes - start / RootGroup::nodes];
      SUNZI_UNROLL for (size_t j = 0; j < 3; ++j) {
        const Point root = roots[j] + plus_product(rests[j], roots[j], nudge.power[j]);
        root.re.store_unaligned(group.part[j][0] + node % RootGroup::nodes);
        root.im.store_unaligned(group.part[j][1] + node % RootGroup::nodes);
      }
    }
    free_ += ceil_div(count, RootGroup::nodes);
    return derived;
  }

  // A block's levels have fewer than half as many nodes as it has points, and the first few take a group each.
  alignas(64) RootGroup derived_[complex::engine::most_block_points / 2 / RootGroup::nodes + 3];
  RootGroup *free_ = derived_;
};

enum class Way { down, up };

// Over `count` places of each part of a node, where a part has `step` vectors.
template <Way way, size_t Radix> SUNZI_INLINE void pass_node(Word *a, size_t step, size_t count, const Roots &s) {
  for (const Word *end = a + count * point_words; a != end; a += point_words) {
    const Spaced x{a, step};
    if constexpr (Radix == 4)
      way == Way::down ? split_four(s.power, x, x) : merge_four(s.power, x, x);
    else
      way == Way::down ? split_two(s.power[1], x, x) : merge_two(s.power[1], x, x);
  }
}

template <Way way, size_t Radix> [[gnu::noinline]] void pass_real_node(Word *a, size_t step, size_t count) {
  const Point r = root_of_node_one();
  for (const Word *end = a + count * point_words; a != end; a += point_words) {
    const Spaced x{a, step};
    if constexpr (Radix == 4)
      way == Way::down ? split_real_four(r, x, x) : merge_real_four(r, x, x);
    else
      way == Way::down ? split_real_two(x, x) : merge_real_two(x, x);
  }
}

template <Way way, size_t Radix, size_t Step>
[[gnu::noinline]] void pass_nodes(Word *a, const RootGroup *groups, size_t first, size_t count) {
  for (size_t node = first; node < first + count; ++node, a += Radix * Step * point_words)
    pass_node<way, Radix>(a, Step, Step, Roots(groups, node));
}

SUNZI_INLINE void deal(Point (&x)[4], bool back) {
  Words re[4], im[4];
  SUNZI_UNROLL for (size_t j = 0; j < 4; ++j) {
    re[j] = as_words(x[j].re);
    im[j] = as_words(x[j].im);
  }
  back ? undeal_fours(re) : deal_fours(re);
  back ? undeal_fours(im) : deal_fours(im);
  SUNZI_UNROLL for (size_t j = 0; j < 4; ++j) x[j] = {as_reals(re[j]), as_reals(im[j])};
}

#ifdef __AVX512F__
// On eight lanes a vector is still a node of eight points. Once it is dealt, its halves lie in neighbouring lanes, and
// take their level there. The even lanes are multiplied by 1.
template <Way way> SUNZI_INLINE void pass_halves(Point (&x)[4], const Nodes &nodes, size_t k) {
  const Words is_odd = zeros() - (lane_numbers() & 1), neighbours = lane_numbers() ^ 1;
  const size_t node = nodes.first + k;
  const auto part = [&](size_t which) {
    const Words all = as_words(Reals::load_unaligned(nodes.groups[node / RootGroup::nodes].part[1][which]));
    return pick(all, (lane_numbers() >> 1) + node) & is_odd;
  };
  const Point r{as_reals(part(0) | (~is_odd & bits_of(1.0))), as_reals(part(1))};
  const Reals signs = as_reals((is_odd << 63) | bits_of(1.0));
  const auto mix = [&](Reals a) { return fma(a, signs, as_reals(pick(as_words(a), neighbours))); };
  SUNZI_UNROLL for (Point &y : x) {
    y = way == Way::down ? times(y, r) : y;
    y = {mix(y.re), mix(y.im)};
    y = way == Way::down ? y : over(y, r);
  }
}
#else
template <Way> SUNZI_INLINE void pass_halves(Point (& /*x*/)[4], const Nodes & /*nodes*/, size_t /*k*/) {}
#endif

// The last levels of neighbouring tiles. Each way is two loops, since the CPU cannot overlap the turns of a longer one.
// Where a tile is four vectors, the second loop on the way up takes its pass too.
struct Tiles {
  Nodes tiles, halves, leaves;

  // nodes_from(first, count) gives the Nodes.
  template <class NodesFrom>
  SUNZI_INLINE Tiles(size_t first, size_t count, NodesFrom nodes_from)
      : tiles(nodes_from(first, count)), halves(lanes == 8 ? nodes_from(4 * first, 4 * count) : tiles),
        leaves(nodes_from(tile_points / 4 * first, tile_points / 4 * count)) {}

  [[gnu::noinline]] void descend(Word *points) const {
    const Tiles &all = *this;
    pass_nodes<Way::down, 4, tile_vectors / 4>(points, all.tiles.groups, all.tiles.first, all.tiles.count);
    for (size_t k = 0; k < all.leaves.count / lanes; ++k) {
      const Spaced a{points + 4 * k * point_words, 1};
      Point x[4], s[3];
      SUNZI_UNROLL for (size_t j = 0; j < 4; ++j) x[j] = a(j);
      deal(x, false);
      pass_halves<Way::down>(x, all.halves, 4 * k);
      all.leaves.load_roots(s, k * lanes);
      split_four(s, [&](size_t j) { return x[j]; }, a);
    }
  }

  template <bool multiplying> [[gnu::noinline]] void ascend(Word *points, const Word *factor) const {
    const Tiles &all = *this;
    const size_t count = all.leaves.count / lanes;
    for (size_t k = 0; k < count; ++k) {
      const Spaced a{points + 4 * k * point_words, 1};
      Point s[3];
      all.leaves.load_roots(s, k * lanes);
      merge_four(s, [&](size_t j) { return multiplying ? times(a(j), get(factor, 4 * k + j)) : a(j); }, a);
    }
    for (size_t k = 0; k < count; ++k) {
      const Spaced a{points + 4 * k * point_words, 1};
      Point x[4];
      SUNZI_UNROLL for (size_t j = 0; j < 4; ++j) x[j] = a(j);
      pass_halves<Way::up>(x, all.halves, 4 * k);
      deal(x, true);
      if constexpr (tile_vectors == 4)
        merge_four(all.tiles.roots(k).power, [&](size_t j) { return x[j]; }, a);
      else
        SUNZI_UNROLL for (size_t j = 0; j < 4; ++j) a(j, x[j]);
    }
    if constexpr (tile_vectors > 4)
      pass_nodes<Way::up, 4, tile_vectors / 4>(points, all.tiles.groups, all.tiles.first, all.tiles.count);
  }

  // From that many words on.
  SUNZI_INLINE void take(const Steps &steps, std::ptrdiff_t at) const {
    if (steps.forward_too != nullptr)
      descend(steps.forward_too + at);
    if (steps.forward != nullptr)
      descend(steps.forward + at);
    if (steps.inverse != nullptr)
      steps.factor != nullptr ? ascend<true>(steps.inverse + at, steps.factor + at)
                              : ascend<false>(steps.inverse + at, nullptr);
  }
};

// The real node's last level, where it is one tile. The way back halves, since a real node has half the points.
inline void sweep_tail(const Steps &steps) {
  constexpr auto before = -static_cast<std::ptrdiff_t>(2 * tile_points);
  Word *const both[] = {steps.forward_too, steps.forward};
  for (Word *a : both)
    for (size_t f = 0; a != nullptr && f < tile_vectors; ++f) {
      const Point x = get(a, f);
      put(a + before, f, {x.re + x.im, 0.0});
      put(a, f, {x.re - x.im, 0.0});
    }
  Tiles(0, 2, [](size_t first, size_t count) {
    return Nodes{complex::complex_tree.groups, first, count};
  }).take(steps, before);
  for (size_t f = 0; steps.inverse != nullptr && f < tile_vectors; ++f) {
    const Reals sum = get_real(steps.inverse + before, f) * 0.5, difference = get_real(steps.inverse, f) * 0.5;
    put(steps.inverse, f, {sum + difference, sum - difference});
  }
}

// The steps for `count` nodes of that many points, from node `first` on.
template <size_t Points>
void sweep_nodes(const Steps &steps, size_t first, size_t count, bool is_real, RootSupply &supply) {
  const auto nodes_from = [&](size_t from, size_t n) __attribute__((always_inline)) {
    return is_real ? Nodes{complex::real_tree.groups, from, n} : supply.nodes(from, n);
  };
  const size_t real = is_real ? 1 : 0;
  if constexpr (Points == tile_points) {
    if (is_real)
      sweep_tail(steps);
    Tiles(first + real, count - real, nodes_from).take(steps, static_cast<std::ptrdiff_t>(real * 2 * Points));
  } else {
    constexpr size_t radix = bit_length(Points / tile_points) % 2 == 0 ? 2 : 4, step = Points / radix / lanes;
    const Nodes nodes = nodes_from(first + real, count - real);
    const auto pass = [&]<Way way>(Word *a) __attribute__((always_inline)) {
      if (a != nullptr && is_real)
        pass_real_node<way, radix>(a, step, step);
      if (a != nullptr)
        pass_nodes<way, radix, step>(a + real * 2 * Points, nodes.groups, nodes.first, nodes.count);
    };
    pass.template operator()<Way::down>(steps.forward_too);
    pass.template operator()<Way::down>(steps.forward);
    sweep_nodes<Points / radix>(steps, radix * first, radix * count, is_real, supply);
    pass.template operator()<Way::up>(steps.inverse);
  }
}

} // namespace sunzi::SUNZI_TIER::engine
