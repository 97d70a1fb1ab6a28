# A project that uses takin as any other would. scripts/try-packages copies it and builds it.
# It has no version and no build type, to show that takin does not supply them.
cmake_minimum_required(VERSION 3.25)
project(consumer LANGUAGES C)

set(TAKIN_REPOSITORY "" CACHE STRING "A git URL to fetch takin from; if empty, takin is installed")
set(TAKIN_COMMIT "" CACHE STRING "The commit to fetch")
set(SUM_FLAGS "" CACHE STRING "More flags for the parser of sum_c")

if(TAKIN_REPOSITORY)
  include(FetchContent)
  FetchContent_Declare(takin GIT_REPOSITORY "${TAKIN_REPOSITORY}" GIT_TAG "${TAKIN_COMMIT}")
  FetchContent_MakeAvailable(takin)
else()
  find_package(takin REQUIRED)
endif()

foreach(variable CMAKE_BUILD_TYPE CMAKE_CXX_STANDARD CMAKE_PROJECT_VERSION CMAKE_INSTALL_BINDIR
                 CMAKE_RUNTIME_OUTPUT_DIRECTORY CPACK_GENERATOR)
  if(${variable})
    message(FATAL_ERROR "takin set ${variable} to ${${variable}}")
  endif()
endforeach()
get_directory_property(options COMPILE_OPTIONS)
if(options)
  message(FATAL_ERROR "takin added the flags ${options}")
endif()

enable_testing()
add_test(NAME version COMMAND takin::takin --version)

function(add_sum_test target)
  add_test(NAME ${target} COMMAND ${target} "1+2+(3+4)")
  set_tests_properties(${target} PROPERTIES PASS_REGULAR_EXPRESSION "^10\n$")
endfunction()

# C is the default so far, even if takin has enabled C++ for itself.
add_executable(sum_c sum_main.c)
takin_generate(sum_c sum.y FLAGS ${SUM_FLAGS})
add_sum_test(sum_c)

enable_language(CXX)

add_executable(product product_main.cpp)
takin_generate(product "grammar files/product.y" NAME product_parser)
add_test(NAME product COMMAND product)

add_executable(words words_main.cpp)
target_compile_features(words PRIVATE cxx_std_17)
takin_generate(words words.y)
add_test(NAME words COMMAND words)

# The example of docs/library.md.
add_executable(keys keys_main.cpp)
target_link_libraries(keys PRIVATE takin::library)
add_test(NAME keys COMMAND keys WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
set_tests_properties(keys PROPERTIES PASS_REGULAR_EXPRESSION "^width is 80\ndepth is 3\n$")

# The same grammar again, for a library of another folder, whose user includes the header.
add_subdirectory(library)
takin_generate(sum_library sum.y LANGUAGE C TOP_DOWN FLAGS -k 1)
add_executable(sum_top_down sum_main.c)
target_link_libraries(sum_top_down PRIVATE sum_library)
add_sum_test(sum_top_down)
