// What a user would pick instead.
#include <Python.h>
#include <rapidjson/document.h>
#include <simdjson.h>
#include <tree_sitter/api.h>

#include <lua.hpp>

#include "contestant.h"

// Each grammar is compiled under this name.
extern "C" const TSLanguage* tree_sitter_subject();

namespace {

using Kept = std::shared_ptr<void>;

// One that has no memory to reuse but what it has just freed.
Contestant from_keep(std::string name, const std::function<Kept(const std::string&)>& keep) {
  return {std::move(name), [keep](const std::string& text) { return keep(text) != nullptr; }, keep};
}

Contestant tree_sitter() {
  const std::shared_ptr<TSParser> parser(ts_parser_new(), ts_parser_delete);
  if (!ts_parser_set_language(parser.get(), tree_sitter_subject())) std::abort();
  return from_keep("tree-sitter", [parser](const std::string& text) -> Kept {
    const std::shared_ptr<TSTree> tree(
        ts_parser_parse_string(parser.get(), nullptr, text.data(),
                               static_cast<std::uint32_t>(text.size())),
        ts_tree_delete);
    return ts_node_has_error(ts_tree_root_node(tree.get())) ? nullptr : tree;
  });
}

Contestant rapid_json() {
  constexpr unsigned flags = rapidjson::kParseValidateEncodingFlag;
  const auto parse = [memory = std::vector<char>(64 << 20)](const std::string& text) mutable {
    rapidjson::MemoryPoolAllocator<> pool(memory.data(), memory.size());
    return !rapidjson::Document(&pool).Parse<flags>(text.c_str()).HasParseError();
  };
  const auto keep = [](const std::string& text) -> Kept {
    const auto document = std::make_shared<rapidjson::Document>();
    return document->Parse<flags>(text.c_str()).HasParseError() ? nullptr : document;
  };
  return {"RapidJSON", parse, keep};
}

// The texts have room for its padding, so it copies none.
Contestant simd_json() {
  using Parser = simdjson::dom::parser;
  const auto parse = [parser = std::make_shared<Parser>()](const std::string& text) {
    return parser->parse(text).error() == simdjson::SUCCESS;
  };
  const auto keep = [](const std::string& text) -> Kept {
    const auto document = std::make_shared<simdjson::dom::document>();
    Parser parser;
    return parser.parse_into_document(*document, text).error() == simdjson::SUCCESS ? document
                                                                                    : nullptr;
  };
  return {"simdjson", parse, keep};
}

Contestant lua_compiler() {
  const auto load = [](lua_State* state, const std::string& text) {
    return luaL_loadbuffer(state, text.data(), text.size(), "text") == LUA_OK;
  };
  const std::shared_ptr<lua_State> shared(luaL_newstate(), lua_close);
  const auto parse = [=](const std::string& text) {
    lua_settop(shared.get(), 0);
    return load(shared.get(), text);
  };
  // The results that are kept together share a state.
  const auto keep = [load, last = std::weak_ptr<lua_State>()](const std::string& text) mutable {
    std::shared_ptr<lua_State> state = last.lock();
    if (!state) last = state = std::shared_ptr<lua_State>(luaL_newstate(), lua_close);
    return lua_checkstack(state.get(), 8) != 0 && load(state.get(), text) ? Kept(state) : nullptr;
  };
  return {"luaL_loadbuffer", parse, keep};
}

// As ast.parse calls it, but with the collector off.
Contestant python_parser() {
  Py_Initialize();
  PyGC_Disable();
  return from_keep("ast.parse", [](const std::string& text) -> Kept {
    PyCompilerFlags flags{PyCF_ONLY_AST, PY_MINOR_VERSION};
    PyObject* const tree = Py_CompileStringFlags(text.c_str(), "text", Py_file_input, &flags);
    PyErr_Clear();
    return tree == nullptr ? nullptr : Kept(tree, Py_DecRef);
  });
}

}  // namespace

std::vector<Contestant> rivals_for(const std::string& language) {
  if (language == "json") return {rapid_json(), simd_json(), tree_sitter()};
  if (language == "lua") return {lua_compiler(), tree_sitter()};
  if (language == "python") return {python_parser(), tree_sitter()};
  return {tree_sitter()};
}
