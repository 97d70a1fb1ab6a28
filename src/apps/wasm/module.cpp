// The runtime as a WebAssembly module, for the page of `takin report`. It imports nothing, and only
// carries numbers in and out; render/page/web/runtime.mjs is the other end.
//
// The caller writes its input where `reserve` says, and calls a function. A result is a count
// and then as many 32-bit words, and lasts until the next call.
#include <cstdlib>
#include <cstring>
#include <type_traits>

#include "runtime/driver.h"
#include "runtime/fields.h"
#include "runtime/lexed_text.h"

#ifdef __wasm__
#define TAKIN_EXPORT(name) [[clang::export_name(name)]]
#else
#define TAKIN_EXPORT(name)
#endif

namespace takin::runtime::detail {
namespace {

using Words = std::vector<std::uint32_t>;

Tables loaded;
std::vector<Token> sentence;
std::string inbox;
Words outbox;

Words received_words() {
  Words words(inbox.size() / sizeof(std::uint32_t));
  std::memcpy(words.data(), inbox.data(), inbox.size());
  return words;
}

void start_reply() {
  outbox.assign(1, 0);
}

void reply(std::initializer_list<std::uint32_t> words) {
  outbox.insert(outbox.end(), words);
}

const std::uint32_t* finish_reply() {
  outbox[0] = narrow(outbox.size() - 1);
  return outbox.data();
}

template <class Number>
void load_field(Number& field, const Words& words) {
  field = static_cast<Number>(words[0]);
}

// The items live as long as the module.
template <class Item>
void load_field(Array<Item>& field, const Words& words) {
  using Part = std::conditional_t<std::is_integral_v<Item>, Item, std::uint32_t>;
  const std::vector<Part> parts(words.begin(), words.end());
  const std::size_t bytes = parts.size() * sizeof(Part);
  field = {static_cast<const Item*>(std::memcpy(::operator new(bytes), parts.data(), bytes)),
           narrow(bytes / sizeof(Item))};
}

// Three words for each move: its kind, its operand, and the state that it leaves on top, or for
// a decision, its action.
struct MoveWriter : Sink {
  enum MoveKind : std::uint8_t { shifted, shifted_pushed, reduced, decided, forked };

  static void shift(const Token& token, std::uint32_t state) {
    reply({shifted, token.symbol, state});
  }
  static void shift_pushed(std::uint32_t symbol, std::uint32_t state) {
    reply({shifted_pushed, symbol, state});
  }
  static void reduce(std::uint32_t rule, std::uint32_t state) { reply({reduced, rule, state}); }
  static void decide(std::uint32_t decision, Action action, std::uint32_t /*horizon*/) {
    reply({loaded.is_fork(decision) ? forked : decided, decision, action.bits});
  }
};

struct LetterWriter : Sink {
  static void scan(const Letter& letter) {
    reply({letter.begin, letter.end, letter.is_group ? 1U : 0U, letter.opened_in});
  }
};

}  // namespace

TAKIN_EXPORT("reserve") char* wasm_reserve(std::uint32_t bytes) {
  inbox.resize(bytes);
  return inbox.data();
}

// Gives the names of the fields of Tables, with a space after each.
TAKIN_EXPORT("fieldNames") const std::uint32_t* wasm_field_names() {
  start_reply();
  for_each_field(loaded, [](std::string_view name, const auto& /*field*/) {
    outbox.insert(outbox.end(), name.begin(), name.end());
    reply({' '});
  });
  return finish_reply();
}

// Takes a word for each number in the field.
TAKIN_EXPORT("loadField") void wasm_load_field(std::uint32_t index) {
  for_each_field(loaded, [&](std::string_view /*name*/, auto& field) {
    if (index-- == 0) load_field(field, received_words());
  });
}

// Picks one of the grammar's start symbols for all later calls. Returns the state that it starts
// in.
TAKIN_EXPORT("startFrom") std::uint32_t wasm_start_from(std::uint32_t index) {
  loaded = loaded.starting_from(index);
  return loaded.start_state;
}

// Takes text. Gives the count of its tokens, the symbol and span of each, and whether it ends in a
// mode that it has entered. If it has errors, the span and the message of the first follow.
TAKIN_EXPORT("lex") const std::uint32_t* wasm_lex() {
  Lexer lexer(loaded, inbox);
  LexedText lexed{TokenReader(loaded, lexer).read_all(), {}};
  if (!lexer.faults.errors.empty()) lexed = lex_all(loaded, inbox);
  lexed.tokens.pop_back();
  start_reply();
  reply({narrow(lexed.tokens.size())});
  for (const Token& token : lexed.tokens) reply({token.symbol, token.span.begin, token.span.end});
  reply({lexer.is_nested() ? 1U : 0U});
  if (!lexed.faults.errors.empty()) {
    const LexicalError& error = lexed.faults.errors.front();
    reply({error.span.begin, error.span.end});
    for (const char byte : error.message) reply({static_cast<unsigned char>(byte)});
  }
  return finish_reply();
}

// Takes the tokens for the two functions that follow.
TAKIN_EXPORT("loadSentence") void wasm_load_sentence() {
  sentence.clear();
  Words symbols = received_words();
  symbols.push_back(end_of_input);
  for (std::uint32_t at = 0; at < symbols.size(); ++at)
    sentence.push_back({symbols[at], false, {at, at + 1}});
}

// Gives the count of the moves, the moves, and the outcome. If that is a rejection and the caller
// `explains`, the position of the first bad token follows, and then the tokens that would fit.
// After an ambiguous sentence come the positions where its first ambiguity begins and ends, and for
// each reading, its rule and the same two for each symbol.
TAKIN_EXPORT("parse") const std::uint32_t* wasm_parse(std::uint32_t most_steps, bool explains) {
  loaded.most_steps = most_steps;
  TokenList source(sentence);
  MoveWriter writer;
  Driver<MoveWriter> driver(loaded, source, writer);
  start_reply();
  reply({0});
  const Outcome outcome = driver.run();
  outbox[1] = narrow((outbox.size() - 2) / 3);
  reply({static_cast<std::uint32_t>(outcome)});
  if (outcome == Outcome::rejected && explains) {
    const BadToken bad = driver.first_bad_token();
    reply({bad.position});
    outbox.insert(outbox.end(), bad.expected.begin(), bad.expected.end());
  }
  if (const auto all = driver.take_ambiguities(); outcome == Outcome::accepted && !all.empty()) {
    reply({all[0].span.begin, all[0].span.end});
    for (const Ambiguity::Reading& reading : all[0].readings) {
      reply({reading.rule});
      for (const Ambiguity::Phrase& phrase : reading.phrases)
        reply({phrase.span.begin, phrase.span.end});
    }
  }
  return finish_reply();
}

// Takes the parser's stack. Gives four words for each letter that the decider reads, and then its
// action. No earlier scan cuts this one short, as it might within a parse.
TAKIN_EXPORT("decide")
const std::uint32_t* wasm_decide(std::uint32_t decision, std::uint32_t position) {
  const Words stack = received_words();
  const auto pop = [&, height = stack.size()]() mutable {
    return height > 0 ? stack[--height] : nothing;
  };
  TokenList source(sentence);
  TokenReader reader(loaded, source);
  LetterWriter writer;
  start_reply();
  Deciders(loaded, reader.tokens()).decide(decision, position, pop, writer);
  return finish_reply();
}

#ifdef __wasm__
// In place of libc++abi's, which would import WASI to print its message.
extern "C" void abort_message(const char* /*format*/, ...) {
  std::abort();
}
#endif

}  // namespace takin::runtime::detail
