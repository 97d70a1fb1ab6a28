cmake_minimum_required(VERSION 3.25)

set(version 0.1.0)
if(CMAKE_SOURCE_DIR STREQUAL CMAKE_CURRENT_SOURCE_DIR)
  project(takin VERSION ${version} LANGUAGES CXX)
else()
  # A parent with no version would take ours as its CMAKE_PROJECT_VERSION, and for its packages.
  project(takin LANGUAGES CXX)
  set(PROJECT_VERSION ${version})
endif()

option(TAKIN_BUILD_TESTS "Build the tests and benchmarks" OFF)
option(TAKIN_BUILD_FUZZERS "With the tests, build the libFuzzer targets" OFF)
option(TAKIN_WERROR "Treat compiler warnings as errors" OFF)
option(TAKIN_INSTALL "Add takin's install rules" ${PROJECT_IS_TOP_LEVEL})
option(TAKIN_INSTALL_LIBRARY "With the install rules, also those of takin::library" ON)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()

# A parent's -Werror reaches this folder, so a subproject asks for no warnings of its own.
if(PROJECT_IS_TOP_LEVEL OR TAKIN_WERROR)
  add_compile_options(-Wall -Wextra -Wpedantic -Wconversion -Wshadow $<$<BOOL:${TAKIN_WERROR}>:-Werror>)
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  # GCC 12 reports overlapping copies inside std::string's own operator+.
  add_compile_options(-Wno-restrict)
endif()

add_subdirectory(src)
add_executable(takin::takin ALIAS takin)
add_library(takin::library ALIAS takin_library)
include(cmake/TakinGenerate.cmake)

if(TAKIN_INSTALL)
  include(cmake/Install.cmake)
  if(PROJECT_IS_TOP_LEVEL)
    include(cmake/Package.cmake)
  endif()
endif()

if(TAKIN_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(bench)
endif()
