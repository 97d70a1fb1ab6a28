#include <gtest/gtest.h>

#include <array>

#include "base/digraph.h"
#include "base/id_set.h"
#include "base/interner.h"
#include "base/random.h"
#include "base/source.h"
#include "base/text.h"
#include "kit/grammars.h"

namespace takin {
namespace {

enum class Vertex : std::uint32_t {};

TEST(Digraph, ClosureIsReachability) {
  Random random(1);
  for (std::size_t trial = 0; trial < kit::trials(300); ++trial) {
    const std::size_t size = 1 + random.below(70);
    std::vector<std::pair<Vertex, Vertex>> edges(random.below(2 * size));
    for (auto& edge : edges) {
      edge = {id_at<Vertex>(random.below(size)), id_at<Vertex>(random.below(size))};
    }
    IdVector<Vertex, IdSet<Vertex>> fast(size, IdSet<Vertex>(size));
    for (const Vertex vertex : fast.ids()) fast[vertex].insert(vertex);
    auto slow = fast;
    for (std::size_t round = 0; round < size; ++round) {
      for (const auto& [from, to] : edges) slow[from].insert(slow[to]);
    }
    close_over(Rows<Vertex, Vertex>::grouped(size, edges), fast);
    ASSERT_TRUE(fast == slow) << "trial " << trial;
  }
}

TEST(Digraph, FollowsAMillionEdgesWithoutRecursion) {
  const std::size_t size = kit::large(1'000'000);
  std::vector<std::pair<Vertex, Vertex>> ring;
  for (const Vertex vertex : IdRange<Vertex>(0, size)) {
    ring.emplace_back(vertex, id_at<Vertex>((raw(vertex) + 1) % size));
  }
  std::vector<std::size_t> sizes;
  for_each_component(Rows<Vertex, Vertex>::grouped(size, ring),
                     [&](auto members) { sizes.push_back(members.size()); });
  EXPECT_EQ(sizes, std::vector{size});
}

TEST(Interner, NumbersSequencesAsAMapDoes) {
  Random random(2);
  Interner<Vertex, std::uint8_t> interner;
  std::map<std::vector<std::uint8_t>, std::size_t> numbers;
  for (std::size_t trial = 0; trial < kit::trials(20'000); ++trial) {
    std::vector<std::uint8_t> sequence(random.below(12));
    for (std::uint8_t& value : sequence) value = static_cast<std::uint8_t>(random.below(2));
    const auto [expected, is_new] = numbers.emplace(sequence, numbers.size());
    const auto result = interner.intern(sequence);
    ASSERT_EQ(raw(result.id), expected->second);
    ASSERT_EQ(result.is_new, is_new);
  }
}

TEST(Source, CountsCharactersAndTabStops) {
  const Source source("f", "a\r\n\té x");
  EXPECT_EQ(source.position(7).line, 2);
  EXPECT_EQ(source.position(7).column, 11);
  EXPECT_EQ(source.text(source.line_around(0)), "a");
}

TEST(Text, EscapesWhatATerminalWouldObey) {
  EXPECT_EQ(printable("é\n\033[1m\xff\xed\xa0\x80"), "é\\n\\033[1m\\377\\355\\240\\200");
}

TEST(Text, SuggestsOnlyCloseNames) {
  constexpr std::array<std::string_view, 3> names{"expr", "statement", "NUMBER"};
  EXPECT_EQ(nearest_name("exrp", names), "expr");
  EXPECT_EQ(nearest_name("number", names), "NUMBER");
  EXPECT_EQ(nearest_name("stmt", names), std::nullopt);
}

}  // namespace
}  // namespace takin
