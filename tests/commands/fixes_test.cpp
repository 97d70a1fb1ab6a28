// Each kind of fix is applied, and the parser is asked whether it does what `check` has said.
#include "commands/fixture.h"
#include "kit/grammars.h"

namespace takin::commands {
namespace {

class Fixes : public CommandTest {
protected:
  // The first fix in g.y whose description starts so.
  [[nodiscard]] Json offered(const std::string& description) const {
    const Json found = check("g.y");
    for (const Json& problem : found["problems"]) {
      for (const Json& fix : problem["fixes"]) {
        if (fix["description"].get<std::string>().starts_with(description)) return fix;
      }
    }
    return nullptr;
  }

  static std::string edited(std::string text, const Json& fix) {
    std::vector<Json> edits(fix["edits"].rbegin(), fix["edits"].rend());
    std::ranges::stable_sort(edits, std::greater(),
                             [](const Json& edit) { return edit["offset"].get<int>(); });
    for (const Json& edit : edits) {
      text.replace(edit["offset"], edit["length"], edit["text"].get<std::string>());
    }
    return text;
  }

  Json apply(const std::string& grammar, const std::string& description) const {
    write("g.y", grammar);
    Json fix = offered(description);
    if (fix.is_null()) ADD_FAILURE() << description << " is not offered for " << read("g.y");
    if (!fix.is_null()) write("g.y", edited(grammar, fix));
    return fix;
  }

  static std::string grouping_of(const Json& node) {
    if (!node.contains("children")) return node.value("text", node["symbol"].get<std::string>());
    std::string text;
    for (const Json& child : node["children"])
      text += (text.empty() ? "" : " ") + grouping_of(child);
    return node["children"].size() == 1 ? text : '(' + text + ')';
  }
  [[nodiscard]] std::string grouping(const std::string& input) const {
    const kit::Result result = takin({"parse", "g.y", "--format", "json"}, input);
    return result.status == 0 ? grouping_of(Json::parse(result.out)) : "rejected";
  }

  static std::string fault(const std::string& name) {
    return kit::read_file(kit::source_path("tests/grammars/" + name));
  }
};

TEST_F(Fixes, OperatorsGetTheirUsualOrder) {
  const Json fix = apply(R"(%token T_OR
%%
e: 'n' | e '*' e | e '^' e | e '-' e | '-' e | e "==" e | e T_OR e | "not" e | e '?' e ':' e
 | e '[' e ']' | 'v' '=' e | e '@' e | "if" e "then" e | "if" e "then" e "else" e ;)",
                         "give each operator its level");
  EXPECT_EQ(fix["lost_sentence"], nullptr);
  EXPECT_EQ(check("g.y")["verdict"], "deterministic");
  EXPECT_EQ(grouping("n - n * n - n"), "((n - (n * n)) - n)");
  EXPECT_EQ(grouping("- n ^ n ^ n * n"), "((- (n ^ (n ^ n))) * n)");
  EXPECT_EQ(grouping("not n == n T_OR - n [ n ]"), "((not (n == n)) T_OR (- (n [ n ])))");
  EXPECT_EQ(grouping("v = n ? n : n ? n : n"), "(v = (n ? n : (n ? n : n)))");
  EXPECT_EQ(grouping("if n then if n then n else n - n"), "(if n then (if n then n else (n - n)))");
}

TEST_F(Fixes, NewLevelsGoAmongThoseOfTheFile) {
  const std::string rules = "%%\ne: 'n' | e '+' e | e '-' e | e '*' e | e '^' e | e '<' e ;\n";
  apply("%left '+'\n%right '^'\n" + rules, "give each operator its level");
  EXPECT_EQ(read("g.y"), "%left '<'\n%left '+' '-'\n%left '*'\n%right '^'\n" + rules);
}

TEST_F(Fixes, SayWhatBecomesOfASentence) {
  write("g.y", "%token N\n%%\ne: e '+' e | e '*' e | N ;\n");
  EXPECT_EQ(
      offered("give each operator its level")["effects"],
      Json({"the parser then reads:  [N '+' N] '+' N", "the parser then reads:  N '+' [N '*' N]",
            "no sentence that was tried is lost"}));
  EXPECT_EQ(offered("choose the reduction"), nullptr);
}

TEST_F(Fixes, OperatorsBehindARuleAreInlined) {
  write("g.y", fault("operator_behind_a_rule.y"));
  EXPECT_EQ(takin({"check", "--fix", "g.y"}).status, 0);
  EXPECT_THAT(read("g.y"), HasSubstr("%inline op\n"));
  EXPECT_EQ(grouping("2*3+4"), "((2 * 3) + 4)");
  EXPECT_EQ(grouping("2+3*4"), "(2 + (3 * 4))");

  // Without precedence the file has not said what is meant, so --fix leaves it.
  const std::string bare = "%%\ne: 'n' | e op e ;\nop: '*' | add ;\nadd: '+' | '-' ;\n";
  write("g.y", bare);
  EXPECT_EQ(takin({"check", "--fix", "g.y"}).status, 1);
  EXPECT_EQ(read("g.y"), bare);
  apply(bare, "give each operator its level");
  EXPECT_EQ(grouping("n * n - n + n"), "(((n * n) - n) + n)");
}

TEST_F(Fixes, ElseMustNotFollowAShortIf) {
  for (const auto& [rules, fixed] :
       {std::pair(R"("if" s | "if" s "else" s)", R"("if" s !"else" | "if" s "else" s)"),
        {R"("if" s ("else" s)?)", R"("if" s ("else" s | !"else"))"}}) {
    const Json fix = apply(std::string("%% s: 'x' | ") + rules, "say what must not follow");
    EXPECT_EQ(fix["lost_sentence"], nullptr);
    EXPECT_EQ(read("g.y"), std::string("%% s: 'x' | ") + fixed);
    EXPECT_EQ(check("g.y")["verdict"], "deterministic");
    EXPECT_EQ(grouping("if if x else x else x"), "(if (if x else x) else x)");
  }
}

TEST_F(Fixes, TwoReductionsGetARestriction) {
  const Json fix = apply(fault("call_or_new_statement.y"), "say what must not follow");
  EXPECT_THAT(read("g.y"), HasSubstr("| call !'(' ;"));
  EXPECT_THAT(fix["effects"][0].get<std::string>(), StartsWith("the parser then reads"));
  EXPECT_EQ(grouping("f() (g)()"), "(((f ( )) ( g )) ( ))");
  apply(read("g.y"), "say what must not follow");
  EXPECT_EQ(check("g.y")["verdict"], "deterministic");
  EXPECT_EQ(grouping("a = f (g)() b = c"), "((a = ((f ( g )) ( ))) (b = c))");
}

TEST_F(Fixes, AStatementMustNotStartWithABrace) {
  const Json fix = apply("%% s: '{' s* '}' | e ; e: 'n' | '{' '}' | e '.' 'n' ;",
                         "say what it must not start with");
  EXPECT_THAT(read("g.y"), HasSubstr("| !'{' e ;"));
  EXPECT_EQ(fix["lost_sentence"], Json({"{", "}", ".", "n"}));
  EXPECT_EQ(check("g.y")["verdict"], "deterministic");
}

TEST_F(Fixes, WhereAllElseLosesSentencesAPreferenceIsLeft) {
  const std::string rules =
      "%%\ns: d ';' { f(); } | e ';' ;\nd: 'n' '*' 'n' | d '!' ;\n"
      "e: 'n' | e '*' 'n' ;\n";
  write("g.y", rules);
  EXPECT_THAT(check("g.y")["problems"][0]["fixes"].back()["description"].get<std::string>(),
              HasSubstr("%dprec"));
  apply(rules, "fork, and of two parses");
  EXPECT_EQ(takin({"parse", "g.y", "--format", "rules"}, "n * n ;").out, "3 1\n");
  EXPECT_EQ(grouping("n * n * n ;"), "(((n * n) * n) ;)");
  EXPECT_EQ(offered("fork"), nullptr);

  const Json first = apply("%% s: 'x'* 'x'* 'y' ;", "fork, and of several parses");
  EXPECT_THAT(first["effects"][0].get<std::string>(), StartsWith("the parser then reads"));
  EXPECT_EQ(takin({"check", "g.y"}).status, 0);
}

TEST_F(Fixes, AnUnsettledConflictCanFork) {
  apply("%% s: 'a' s 'a' | 'b' s 'b' | %empty ;", "fork, so that");
  EXPECT_EQ(grouping("a b b a"), "(a (b () b) a)");
}

TEST_F(Fixes, AGrammarThatForksGetsThemButKeepsItsReadings) {
  const std::string grammar = "%glr-parser\n%%\ne: e '+' e | e '*' e | 'n' ;\n";
  write("g.y", grammar);
  EXPECT_EQ(takin({"check", "--fix", "g.y"}).status, 1);
  EXPECT_EQ(read("g.y"), grammar);
  apply(grammar, "give each operator its level");
  EXPECT_EQ(grouping("n * n + n"), "((n * n) + n)");
}

TEST_F(Fixes, DeclarationsGoIntoTheImportedFileThatNeedsThem) {
  write("sums.y", "%token N\n\n%%\ne: e '-' e | N ;\n");
  write("g.y", "%import \"sums.y\"\n\n%%\ns: e ';' | 'i' s | 'i' s 'e' s ;\n");
  EXPECT_EQ(takin({"check", "--fix", "g.y"}).status, 0);
  EXPECT_EQ(read("sums.y"), "%token N\n%right '-'\n\n%%\ne: e '-' e | N ;\n");
  EXPECT_EQ(read("g.y"),
            "%import \"sums.y\"\n\n%precedence S_LOW\n%precedence 'e'\n%%\n"
            "s: e ';' | 'i' s %prec S_LOW | 'i' s 'e' s ;\n");
}

// Whatever is offered must read back, and be true of the sentences that it names.
TEST_F(Fixes, OnRandomGrammarsEachDoesWhatItSays) {
  const auto parses = [&](const std::string& file, const Json& sentence) {
    std::string input;
    for (const std::string word : sentence) input += word + ' ';
    const kit::Result result =
        takin({"parse", file, "--all", "--limit", "50", "--format", "rules"}, input);
    EXPECT_LT(result.status, 2) << result.err;
    return std::ranges::count(result.out, '\n');
  };
  Random random(5);
  int tried = 0;
  for (std::size_t trial = 0; trial < kit::trials(10) && !HasFailure(); ++trial) {
    const std::string grammar = kit::random_grammar(random, {});
    write("g.y", grammar);
    const kit::Result checked = takin({"check", "--json", "g.y"});
    if (checked.status != 1) continue;
    const Json found = Json::parse(checked.out);
    for (const Json& problem : found["problems"]) {
      const Json& conflict = found["conflicts"][problem["conflicts"][0].get<std::size_t>()];
      for (const Json& fix : problem["fixes"]) {
        SCOPED_TRACE(grammar + fix.dump());
        write("fixed.y", edited(grammar, fix));
        ++tried;
        if (!fix["lost_sentence"].is_null()) {
          EXPECT_GT(parses("g.y", fix["lost_sentence"]), 0);
          EXPECT_EQ(parses("fixed.y", fix["lost_sentence"]), 0);
        }
        if (!conflict.contains("sentence")) continue;
        const bool rejects =
            fix["effects"][0].get<std::string>().starts_with("the parser then rejects");
        EXPECT_EQ(parses("fixed.y", conflict["sentence"]) == 0, rejects);
      }
    }
  }
  EXPECT_GE(tried, kit::quota(4));
}

}  // namespace
}  // namespace takin::commands
