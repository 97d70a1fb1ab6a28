// The runtime's arrays own nothing, so whoever fills them keeps their items alive.
#pragma once

#include <memory>

#include "runtime/tables.h"

namespace takin::tables {

using KeptArrays = std::vector<std::shared_ptr<const void>>;

template <class T>
runtime::detail::Array<T> keep_array(std::vector<T> items, KeptArrays& arrays) {
  const auto kept = std::make_shared<const std::vector<T>>(std::move(items));
  arrays.push_back(kept);
  return {kept->data(), runtime::detail::narrow(kept->size())};
}

}  // namespace takin::tables
