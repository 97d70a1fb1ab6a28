// The claims about covers, and about the classes that have them.
#include "conformance/claims.h"

namespace takin::conformance {

Json Claims::is_in(const std::string& grammar, const std::string& family, const Json& k) const {
  const Json classes = Json::parse(takin({"classify", grammar, "--json", "-k", k.dump()}).out);
  return classes.at(family + '(' + k.dump() + ')');
}

// Reads the markers of the tree that the written cover gives to each sentence.
void Claims::expect_markers(const Json& rules) const {
  const std::function<void(const Json&, Json&)> read = [&](const Json& node, Json& markers) {
    if (!node.contains("rule")) return;
    std::size_t child = 0;
    for (const Json& element : rules[node["rule"].get<std::size_t>() - 1]["rhs"]) {
      if (element.is_number()) {
        markers.push_back(element);
      } else {
        read(node["children"][child++], markers);
      }
    }
  };
  for (const Json& sentence : expected["accept"]) {
    Json markers = Json::array();
    read(Json::parse(
             takin({"parse", "cover.bnf", "--format", "json"}, sentence["input"].get<std::string>())
                 .out),
         markers);
    EXPECT_EQ(markers, sentence["rules"]);
  }
  for (const Json& input : expected["reject"]) {
    EXPECT_EQ(takin({"parse", "cover.bnf"}, input.get<std::string>()).status, 1) << input;
  }
}

void Claims::expect_cover(const std::string& target, const std::string& family,
                          const Json& most_rules) const {
  const std::string k = expected["k"].dump();
  const kit::Command transform{"transform", path, "--to", target, "-k", k};
  for (const std::string& file : files()) std::filesystem::remove(*this / file);
  const kit::Result written = takin(transform + kit::Command{"-o", "cover.bnf"});
  ASSERT_EQ(written.status, most_rules.is_null() ? 1 : 0) << written.err;
  if (most_rules.is_null()) {
    EXPECT_THAT(written.err, testing::HasSubstr("takes part"));
    EXPECT_THAT(files(), testing::IsEmpty());
    return;
  }
  const Json rules = Json::parse(takin(transform + kit::Command{"--format", "json"}).out)["rules"];
  EXPECT_LE(rules.size(), most_rules.get<std::size_t>());
  if (rules.size() > 1000) {
    EXPECT_THAT(check("cover.bnf")["method"], testing::AnyOf("SLR(1)", family + "(1)"));
    return;
  }
  EXPECT_EQ(is_in("cover.bnf", family, expected["k"]), true);
  expect_markers(rules);
  ASSERT_EQ(takin(transform + kit::Command{"-o", "cover.y"}).status, 0);
  for (const char* peer : {"bison", "byacc"}) {
    const kit::Result result = run({peer, "-o", "cover.c", "cover.y"});
    EXPECT_EQ(result.status, 0) << result.err;
    if (k != "1" || target == "ll") continue;
    EXPECT_THAT(result.err, testing::Not(testing::HasSubstr("conflict")));
  }
}

void Claims::expect_covers() const {
  expect_parses(path, {});
  if (!expected.has("ll")) {
    expect_cover("lalr", "LALR", expected["lalr_cover_max_rules"]);
    expect_cover("slr", "SLR", expected["slr_cover_max_rules"]);
    return;
  }
  expect_cover("ll", "LL", expected["ll_cover_rules"]);
  EXPECT_EQ(is_in(path, "LL", expected["k"]), expected["ll"]);
  EXPECT_EQ(is_in(path, "PLR", expected["k"]), expected["plr"]);
  EXPECT_EQ(is_in(path, "extended PLR", expected["k"]), expected["ll_cover"]);
}

}  // namespace takin::conformance
