#include "front/syntax/builder.h"

#include "front/syntax/limits.h"

namespace takin::syntax {

void Tokens::add(Token token) {
  if (!is_trivia(token.kind)) {
    significant.push_back(token);
    if (token.kind != Kind::end) front::word_limit.check(significant.size());
  } else if (token.kind == Kind::space && !trivia.empty() && trivia.back().kind == Kind::space &&
             trivia.back().span.end == token.span.begin) {
    trivia.back().span.end = token.span.end;
  } else {
    trivia.push_back(token);
  }
}

Builder::Builder(Tokens tokens, std::size_t text_size)
    : tokens_(std::move(tokens)), text_size_(static_cast<std::uint32_t>(text_size)) {
  open_.push_back(NodeId{0});
  add(Kind::file, 0);
}

void Builder::add(Kind kind, std::uint32_t end) {
  tree_.kinds_.push_back(kind);
  tree_.afters_.push_back(id_at<NodeId>(tree_.kinds_.size()));
  tree_.begins_.push_back(std::exchange(offset_, end));
}

void Builder::add_trivia_before(std::uint32_t offset) {
  for (; taken_trivia_ < tokens_.trivia.size(); ++taken_trivia_) {
    const Token& trivia = tokens_.trivia[taken_trivia_];
    if (trivia.span.begin >= offset) break;
    if (trivia.span.begin < offset_) continue;  // It is inside a token, as in `[ name ]`.
    if (trivia.span.begin > offset_) add(Kind::ignored, trivia.span.begin);
    add(trivia.kind, trivia.span.end);
  }
  if (offset_ < offset) add(Kind::ignored, offset);
}

const Token& Builder::take() {
  const Token& token = tokens_.significant[taken_++];
  assert(token.kind != Kind::end);
  add_trivia_before(token.span.begin);
  add(token.kind, token.span.end);
  return token;
}

void Builder::open(Kind kind) {
  add_trivia_before(peek().span.begin);
  open_.push_back(id_at<NodeId>(tree_.kinds_.size()));
  add(kind, offset_);
}

void Builder::close() {
  tree_.afters_[raw(open_.back())] = id_at<NodeId>(tree_.kinds_.size());
  open_.pop_back();
}

Tree Builder::finish() && {
  add_trivia_before(text_size_);
  while (depth() > 0) close();
  tree_.begins_.push_back(text_size_);
  tree_.kinds_.shrink_to_fit();
  tree_.afters_.shrink_to_fit();
  tree_.begins_.shrink_to_fit();
  return std::move(tree_);
}

}  // namespace takin::syntax
